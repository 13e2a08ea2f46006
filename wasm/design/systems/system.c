// Constructors, and the small tools that every conversion needs.
#include <float.h>

#include "design/systems/forms.h"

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
  tf->sections[0] = (rd_section){b, a};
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
    sos->sections[i] = (rd_section){rd_polynomial_from(rows, 3), rd_polynomial_from(rows + 3, 3)};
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
  return (rd_section){add_into(rd_polynomial_new(count), section.b, is_digital),
                      add_into(rd_polynomial_new(count), section.a, is_digital)};
}

rd_section rd_align(rd_section section, bool is_digital) {
  rd_polynomial (*trim)(rd_polynomial) = is_digital ? rd_trim_trailing : rd_trim_leading;
  return widen((rd_section){trim(section.b), trim(section.a)}, 1, is_digital);
}

rd_section rd_pad(rd_section section, bool is_digital) {
  return widen(section, 3, is_digital);
}

rd_polynomial rd_polynomial_sum(rd_polynomial p, rd_polynomial q, bool is_digital) {
  rd_polynomial sum = rd_polynomial_new(rd_max(p.count, q.count));
  return add_into(add_into(sum, p, is_digital), q, is_digital);
}

rd_roots rd_roots_new(int capacity) {
  return (rd_roots){0, RD_NEW(rd_complex, capacity)};
}

void rd_add_root(rd_roots *roots, rd_complex root) {
  if (!(rd_rough_size(root) <= DBL_MAX)) rd_fail_overflow();
  if (cimag(root) == 0) roots->values[roots->count++] = creal(root);
  if (cimag(root) > 0) {
    roots->values[roots->count++] = root;
    roots->values[roots->count++] = conj(root);
  }
}

void rd_add_roots(rd_roots *roots, rd_roots more) {
  for (int i = 0; i < more.count; i++) rd_add_root(roots, more.values[i]);
}

void rd_add_image(rd_roots *roots, rd_complex image, bool is_of_pair) {
  rd_add_root(roots, rd_cmplx(creal(image), is_of_pair ? fabs(cimag(image)) : 0));
  if (is_of_pair && cimag(image) == 0) rd_add_root(roots, image);
}

void rd_scale_gain(rd_system *zpk, double factor) {
  if (!isfinite(factor)) rd_fail_overflow();
  int first, second;
  zpk->gain = frexp(zpk->gain, &first) * frexp(factor, &second);
  zpk->gain_exponent += first + second;
}

// Removes up to `most` roots at the origin, and says how many.
static int remove_origin(rd_roots *roots, int most) {
  int removed = 0;
  for (int i = 0; i < roots->count; i++) {
    if (roots->values[i] == 0 && removed < most) {
      removed++;
    } else {
      roots->values[i - removed] = roots->values[i];
    }
  }
  roots->count -= removed;
  return removed;
}

void rd_cancel_origin(rd_system *zpk) {
  if (!rd_is_digital(zpk)) return;
  int poles = 0;
  for (int i = 0; i < zpk->poles.count; i++) poles += zpk->poles.values[i] == 0;
  remove_origin(&zpk->poles, remove_origin(&zpk->zeros, poles));
}

double rd_margin(rd_complex pole, bool is_digital) {
  return is_digital ? 1 - cabs(pole) : -creal(pole);
}

bool rd_is_lossless(rd_complex pole, bool is_digital, double scale) {
  // At 48 kHz, a pole this near the circle takes two weeks to change its level by 60 dB.
  const double near = 1e-10;
  double allowed = is_digital ? near : near * cabs(pole) + 16 * DBL_EPSILON * scale;
  return fabs(rd_margin(pole, is_digital)) <= allowed;
}

double rd_largest_root(rd_roots roots) {
  return rd_largest((const double *)roots.values, 2 * roots.count);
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
