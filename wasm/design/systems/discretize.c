// The substitutions for s, the exact sampling of states, and the call that chooses a method.
#include "design/systems/discretize.h"

#include <stdlib.h>

#include "design/linalg/eigen.h"
#include "design/linalg/solve.h"
#include "design/systems/decouple.h"
#include "design/systems/fractions.h"

// A method that is linear in the system, so that it can be applied to a bank section by section.
typedef struct {
  double sample_rate;
  bool samples_states, holds_input;
  // Otherwise s = (z - 1) / (step (weight z + 1 - weight)).
  double step, weight;
} linear_method;

_Noreturn static void fail_singular(const linear_method *method) {
  rd_fail(RD_NO_SOLUTION,
          "system has a pole at s = %g, which this method sends to infinity at this sampleRate",
          1 / (method->weight * method->step));
}

static void substitute_roots(rd_system *digital, rd_roots *to, rd_roots from, bool are_poles,
                             const linear_method *method) {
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

static rd_system *substitute_in_roots(const rd_system *analog, const linear_method *method) {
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

static rd_system *substitute_in_states(const rd_system *ss, const linear_method *method) {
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

static const rd_system *apply(const rd_system *analog, const linear_method *method) {
  if (analog->kind == RD_PARALLEL) {
    int count = analog->section_count;
    rd_system *bank = rd_system_new(RD_PARALLEL, method->sample_rate, count + 1);
    for (int i = 0; i <= count; i++) {
      rd_section section = *rd_convert(apply(rd_part(analog, i), method), RD_TF)->sections;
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

static double prewarped_step(double sample_rate, double prewarp) {
  double half_angle = RD_PI * prewarp / sample_rate;
  return (half_angle > 0 ? tan(half_angle) / half_angle : 1) / sample_rate;
}

// Deals with roots that would alias as the caller has asked. Gives those that are to be kept.
static rd_roots screened(rd_roots roots, const char *noun, const rd_value *args) {
  double sample_rate = rd_get_number(args, "sampleRate");
  bool drops = rd_get_is(args, "aboveNyquist", "drop"),
       refuses = rd_get_is(args, "aboveNyquist", "error");
  rd_roots kept = rd_roots_new(roots.count);
  for (int i = 0; i < roots.count; i++) {
    rd_complex root = roots.values[i];
    if (refuses) {
      rd_require_below_nyquist(root, sample_rate, noun,
                               ", use \"bilinear\", or set aboveNyquist to \"drop\" or \"alias\"");
    }
    if (!drops || fabs(cimag(root)) < RD_PI * sample_rate) rd_add_root(&kept, root);
  }
  return kept;
}

// The system less the partial fractions of the poles that are not kept.
static const rd_system *screened_modes(const rd_system *analog, const rd_value *args) {
  rd_roots poles = rd_poles(analog);
  if (screened(poles, "pole", args).count == poles.count) return analog;
  double highest = RD_PI * rd_get_number(args, "sampleRate");
  if (analog->kind != RD_SS) {
    rd_expansion expansion = rd_expand(analog);
    int count = 0;
    for (int i = 0; i < expansion.count; i++) {
      if (cimag(expansion.terms[i].pole) < highest) expansion.terms[count++] = expansion.terms[i];
    }
    expansion.count = count;
    const rd_system *bank = rd_bank_of(expansion, 0);
    return analog->kind == RD_PARALLEL ? bank : rd_factor(bank);
  }
  const rd_decoupled *form = rd_decouple(analog, RD_REPEAT_TOLERANCE);
  rd_matrix kept = rd_identity(analog->A.rows);
  kept.rows = 0;
  for (int i = 0; i < form->count && cimag(form->blocks[i].pole) < highest; i++)
    kept.rows += form->blocks[i].size;
  return rd_project(form->system, kept, rd_transpose(kept));
}

// Dropped roots leave their gain at dc behind.
static const rd_system *screened_roots(const rd_system *analog, const rd_value *args) {
  rd_system *zpk = rd_factor(analog);
  for (int side = 0; side < 2; side++) {
    rd_roots *roots = side ? &zpk->zeros : &zpk->poles;
    rd_roots kept = screened(*roots, side ? "zero" : "pole", args);
    for (int i = 0, k = 0; i < roots->count; i++) {
      double size = cabs(roots->values[i]);
      if (k < kept.count && kept.values[k] == roots->values[i]) {
        k++;
      } else {
        rd_scale_gain(zpk, side ? size : 1 / size);
      }
    }
    *roots = kept;
  }
  return zpk;
}

static const rd_system *by_method(const rd_system *analog, const rd_value *args) {
  double rate = rd_get_number(args, "sampleRate");
  if (rd_get_is(args, "method", "bilinear")) {
    double step = prewarped_step(rate, rd_get_number(args, "prewarp"));
    return apply(analog, &(linear_method){rate, false, false, step, 0.5});
  }
  bool is_backward = rd_get_is(args, "method", "backward"),
       holds = rd_get_is(args, "method", "zoh");
  if (is_backward || rd_get_is(args, "method", "forward")) {
    return apply(analog, &(linear_method){rate, false, false, 1 / rate, is_backward});
  }
  if (holds || rd_get_is(args, "method", "impulse")) {
    return apply(screened_modes(analog, args), &(linear_method){rate, true, holds, 0, 0});
  }
  rd_require_single(analog);
  if (rd_get_is(args, "method", "matched")) {
    return rd_matched_z(screened_roots(analog, args), rate,
                        rd_get_number_or(args, "matchFrequency", -1));
  }
  if (rd_get_is(args, "method", "optimal")) {
    rd_roots kept = screened(rd_poles(analog), "pole", args);
    int extra = rd_get_int(args, "extraZeros");
    rd_roots poles = rd_map_roots(kept, kept.count + extra, rate);
    poles.count += extra;
    return rd_optimal_zeros(analog, poles, rate, rd_get_number_or(args, "bandwidth", rate / 2));
  }
  bool is_bandlimited = rd_get_flag(args, "antialias");
  return rd_sampled_response(is_bandlimited ? analog : screened_modes(analog, args), rate,
                             rd_get_int(args, "length"), rd_get_number_or(args, "taper", 0.5),
                             is_bandlimited);
}

RD_CALL(discretize) {
  const rd_system *digital = by_method(rd_get_system(args, "system"), args);
  rd_put_system(NULL, digital->kind == RD_ZPK ? rd_convert(digital, RD_SOS) : digital);
}
