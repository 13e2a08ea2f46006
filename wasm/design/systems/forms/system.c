#include "design/systems/forms/system.h"
#include "design/core/arena.h"
#include "design/linalg/complex_matrix.h"

#include <float.h>

rd_system *rd_system_new(rd_kind kind, double sample_rate, int section_count) {
  rd_system *system = RD_NEW(rd_system, 1);
  system->kind = kind;
  system->sample_rate = sample_rate;
  system->section_count = section_count;
  system->sections = RD_NEW(rd_section, section_count);
  return system;
}

rd_system *rd_tf_new(rd_polynomial b, rd_polynomial a, double sample_rate) {
  rd_system *tf = rd_system_new(RD_TF, sample_rate, 1);
  tf->sections[0] = (rd_section){.b = b, .a = a};
  return tf;
}

rd_system *rd_zpk_new(rd_roots zeros, rd_roots poles, double gain, double sample_rate) {
  rd_system *zpk = rd_system_new(RD_ZPK, sample_rate, 0);
  zpk->zeros = zeros;
  zpk->poles = poles;
  zpk->gain = gain;
  return zpk;
}

rd_system *rd_sos_new(const double *rows, int count, double sample_rate) {
  rd_system *sos = rd_system_new(RD_SOS, sample_rate, count);
  for (int i = 0; i < count; i++, rows += 6) {
    sos->sections[i] =
        (rd_section){.b = rd_polynomial_from(rows, 3), .a = rd_polynomial_from(rows + 3, 3)};
  }
  return sos;
}

rd_system *rd_ss_new(int states, int inputs, int outputs, double sample_rate) {
  rd_require_order(states);
  rd_system *ss = rd_system_new(RD_SS, sample_rate, 0);
  ss->A = rd_matrix_new(states, states);
  ss->B = rd_matrix_new(states, inputs);
  ss->C = rd_matrix_new(outputs, states);
  ss->D = rd_matrix_new(outputs, inputs);
  return ss;
}

rd_mode_set rd_mode_set_of(const rd_modal_spec *model) {
  int channels = model->channels;
  rd_mode_set modes = {.count = 0,
                       .channels = channels,
                       .exponents = RD_NEW(rd_complex, model->count),
                       .weights = RD_NEW(rd_complex, model->count * channels)};
  for (int i = 0; i < model->count; i++) {
    if (model->frequencies[i] > model->sample_rate / 2) continue;
    for (int c = 0, at = i * channels; c < channels; c++, at++) {
      double gain = model->channel_gains ? model->channel_gains[at] : 1;
      double phase = model->phases[i] + (model->channel_phases ? model->channel_phases[at] : 0);
      modes.weights[modes.count * channels + c] =
          model->amplitudes[i] * gain * rd_cexp(rd_cmplx(0, phase));
    }
    double decay = rd_clamp(RD_LN_1000 / model->t60s[i], 0, DBL_MAX);
    modes.exponents[modes.count++] = rd_cmplx(-decay, RD_TWO_PI * model->frequencies[i]);
  }
  return modes;
}

int rd_input_count(const rd_system *system) {
  return system->kind == RD_SS ? system->D.columns : 1;
}

int rd_output_count(const rd_system *system) {
  if (system->kind == RD_MODAL) return system->modes.channels;
  return system->kind == RD_SS ? system->D.rows : 1;
}

rd_system *rd_part(const rd_system *system, int index) {
  if (index < system->section_count) {
    return rd_tf_new(system->sections[index].b, system->sections[index].a, system->sample_rate);
  }
  rd_polynomial direct = system->direct.count > 0 ? system->direct : rd_polynomial_new(1);
  return rd_tf_new(direct, rd_polynomial_from(&(double){1}, 1), system->sample_rate);
}

// Adds p to a longer polynomial, lining up their constant terms.
static rd_polynomial add_into(rd_polynomial sum, rd_polynomial p, bool is_digital) {
  rd_add_scaled(sum.values + (is_digital ? 0 : sum.count - p.count), 1, p.values, p.count);
  return sum;
}

static rd_section widen(rd_section section, int least, bool is_digital) {
  int count = rd_max(least, rd_max(section.b.count, section.a.count));
  return (rd_section){.b = add_into(rd_polynomial_new(count), section.b, is_digital),
                      .a = add_into(rd_polynomial_new(count), section.a, is_digital)};
}

rd_section rd_align(rd_section section, bool is_digital) {
  rd_polynomial (*trim)(rd_polynomial) = is_digital ? rd_trim_trailing : rd_trim_leading;
  return widen((rd_section){.b = trim(section.b), .a = trim(section.a)}, 1, is_digital);
}

rd_section rd_pad(rd_section section, bool is_digital) {
  return widen(section, 3, is_digital);
}

rd_polynomial rd_polynomial_sum(rd_polynomial p, rd_polynomial q, bool is_digital) {
  rd_polynomial sum = rd_polynomial_new(rd_max(p.count, q.count));
  return add_into(add_into(sum, p, is_digital), q, is_digital);
}

void rd_require_order(int order) {
  if (order <= RD_MAX_ORDER) return;
  rd_fail(RD_LIMIT_EXCEEDED, "the order of system must be at most %d for this call, but is %d",
          RD_MAX_ORDER, order);
}

void rd_require_single(const rd_system *system) {
  if (rd_input_count(system) == 1 && rd_output_count(system) == 1) return;
  rd_fail(RD_INVALID_ARGUMENT,
          "system must have one input and one output, but has %d and %d; transferMatrix splits it",
          rd_input_count(system), rd_output_count(system));
}

void rd_require_digital(const rd_system *system) {
  if (rd_is_digital(system)) return;
  rd_fail(RD_INVALID_ARGUMENT, "system.domain must be \"z\", but is \"s\"; discretize it first");
}

void rd_require_work(double work, const char *what) {
  const double most = 2e10;
  if (work > most) rd_fail(RD_LIMIT_EXCEEDED, "%s must be at most %g, but is %g", what, most, work);
}

void rd_fail_improper(bool is_digital) {
  rd_fail(RD_INVALID_ARGUMENT, "system must have no more zeros than poles %s",
          is_digital ? "to be causal; poles at 0 delay it"
                     : "for this call: its response to an impulse is not a function");
}

void rd_fail_overflow(void) {
  rd_fail(RD_NO_SOLUTION, "the numbers of system pass the range of double precision in this form");
}
