// The substitutions for s, and the exact sampling of states.
#include "design/linalg/complex_matrix.h"
#include "design/linalg/eigen.h"
#include "design/linalg/solve.h"
#include "design/systems/conversions/convert.h"
#include "design/systems/conversions/realize.h"
#include "design/systems/discretization/methods.h"
#include "design/systems/forms/poles.h"
#include "design/systems/forms/roots.h"

#include <stdlib.h>

_Noreturn static void fail_singular(const rd_linear_method *method) {
  rd_fail(RD_NO_SOLUTION,
          "system has a pole at s = %g, which this method sends to infinity at this sampleRate",
          1 / (method->weight * method->step));
}

static void substitute_roots(rd_system *digital, rd_roots *to, rd_roots from, bool are_poles,
                             const rd_linear_method *method) {
  for (int i = 0; i < from.count; i++) {
    if (cimag(from.values[i]) < 0) continue;
    bool is_pair = cimag(from.values[i]) > 0;
    rd_complex root = from.values[i] * method->step;
    rd_complex above = 1 + (1 - method->weight) * root, below = 1 - method->weight * root;

    // s - root becomes (below z - above) / step, over a denominator that all roots share.
    double factor = (is_pair      ? cabs(below)
                     : below == 0 ? -creal(above)
                                  : creal(below)) /
                    method->step;
    for (int k = is_pair ? 2 : 1; k > 0; k--)
      rd_scale_gain(digital, are_poles ? 1 / factor : factor);
    if (below != 0) rd_add_image(to, rd_cdiv(above, below), is_pair);
  }
}

static rd_system *substitute_in_roots(const rd_system *analog, const rd_linear_method *method) {
  const rd_system *zpk = rd_factor(analog);
  int order = rd_max(zpk->zeros.count, zpk->poles.count),
      excess = zpk->poles.count - zpk->zeros.count;
  rd_system *digital =
      rd_zpk_new(rd_roots_new(order), rd_roots_new(order), zpk->gain, method->sample_rate);
  digital->gain_exponent = zpk->gain_exponent;
  substitute_roots(digital, &digital->zeros, zpk->zeros, false, method);
  substitute_roots(digital, &digital->poles, zpk->poles, true, method);
  for (int i = 0; i < abs(excess) && method->weight > 0; i++) {
    rd_add_root(excess > 0 ? &digital->zeros : &digital->poles, 1 - 1 / method->weight);
    rd_scale_gain(digital, excess > 0 ? method->weight : 1 / method->weight);
  }
  if (digital->zeros.count > digital->poles.count) {
    if (excess < 0 && method->weight == 0) rd_fail_improper(false);
    fail_singular(method);
  }
  return digital;
}

static rd_system *substitute_in_states(const rd_system *ss, const rd_linear_method *method) {
  int size = ss->A.rows;
  rd_matrix implicit = rd_identity(size), inverse = rd_identity(size);
  rd_add_block(implicit, 0, 0, -method->weight * method->step, ss->A);
  if (!rd_solve(implicit, inverse)) fail_singular(method);
  rd_system *digital = rd_ss_new(size, ss->D.columns, ss->D.rows, method->sample_rate);
  rd_add_diagonal(digital->A, 1);
  rd_add_block(digital->A, 0, 0, method->step, rd_product(inverse, ss->A));
  rd_add_block(digital->B, 0, 0, method->step, rd_product(inverse, ss->B));
  digital->C = rd_product(ss->C, inverse);
  digital->D = rd_matrix_copy(ss->D);
  rd_add_block(digital->D, 0, 0, method->weight, rd_product(ss->C, digital->B));
  return digital;
}

rd_system *rd_sample_states(const rd_system *analog, double sample_rate, bool holds_input) {
  const rd_system *ss = rd_realize(analog->kind == RD_TF ? rd_factor(analog) : analog);
  int size = ss->A.rows, inputs = ss->D.columns, held = holds_input ? inputs : 0;
  // A held input is a state that does not change. Its scale must not add to the matrix's norm.
  rd_matrix joint = rd_matrix_new(size + held, size + held), input = rd_matrix_copy(ss->B);
  double input_scale = rd_unit_scale(rd_matrix_norm(input));
  rd_add_block(joint, 0, 0, 1 / sample_rate, ss->A);
  if (holds_input) rd_add_block(joint, 0, size, input_scale, input);
  joint = rd_exponential(joint);

  rd_system *digital = rd_ss_new(size, inputs, ss->D.rows, sample_rate);
  digital->A = rd_block(joint, 0, 0, size, size);
  digital->C = ss->C;
  digital->D = rd_matrix_copy(ss->D);
  if (holds_input) {
    rd_add_block(digital->B, 0, 0, 1 / (input_scale * sample_rate),
                 rd_block(joint, 0, size, size, inputs));
  } else {
    rd_add_block(digital->B, 0, 0, 1 / sample_rate, rd_product(digital->A, ss->B));
    rd_add_block(digital->D, 0, 0, 1 / sample_rate, rd_product(ss->C, ss->B));
  }
  return digital;
}

const rd_system *rd_apply_linear_method(const rd_system *analog, const rd_linear_method *method) {
  if (analog->kind == RD_PARALLEL) {
    int count = analog->section_count;
    rd_system *bank = rd_system_new(RD_PARALLEL, method->sample_rate, count + 1);
    for (int i = 0; i <= count; i++) {
      rd_section section =
          *rd_convert(rd_apply_linear_method(rd_part(analog, i), method), RD_TF)->sections;
      bank->sections[i] = rd_pad(section, true);
      if (i < count || section.a.count > 1) continue;
      bank->direct = section.b;
      bank->section_count--;
    }
    return bank;
  }
  if (!method->samples_states) {
    return (analog->kind == RD_SS ? substitute_in_states : substitute_in_roots)(analog, method);
  }
  rd_system *ss = rd_sample_states(analog, method->sample_rate, method->holds_input);
  if (analog->kind == RD_SS) return ss;
  rd_system *zpk = rd_factor(ss);
  // Known exactly, so a repeated or a lossless pole stays so.
  rd_roots poles = rd_poles(analog);
  zpk->poles = rd_map_roots(poles, poles.count, method->sample_rate);
  return zpk;
}
