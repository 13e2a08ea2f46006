#include "design/systems/analysis/impulse.h"

#include <float.h>

#include "design/core/arena.h"
#include "design/systems/conversions/convert.h"
#include "design/systems/forms/evaluate.h"
#include "design/systems/forms/poles.h"

// Arithmetic on denormals is many times slower, and a decaying recursion can stay among them.
static inline double flushed(double x) {
  return fabs(x) < DBL_MIN / DBL_EPSILON ? 0 : x;
}

_Noreturn static void fail_growth(void) {
  rd_fail(RD_UNSTABLE, "the output of system grows past the range of double precision");
}

// The transposed direct form II.
void rd_filter_section(rd_section section, double *samples, int count) {
  rd_mark mark = rd_arena_mark();
  rd_polynomial b = rd_trim_trailing(section.b), a = rd_trim_trailing(section.a);
  // sums[n] gathers what past samples add to output n.
  double *sums = RD_NEW(double, count);
  for (int n = 0; n < count; n++) {
    rd_add_scaled(sums + n, samples[n], b.values, rd_min(b.count, count - n));
    samples[n] = flushed(sums[n] / a.values[0]);
    rd_add_scaled(sums + n, -samples[n], a.values, rd_min(a.count, count - n));
  }
  rd_release(mark);
}

void rd_step(const rd_system *ss, double *state, const double *input, double *output,
             double *scratch) {
  int size = ss->A.rows;
  for (int i = 0; i < ss->C.rows; i++) {
    output[i] =
        rd_dot(RD_ROW(ss->C, i), state, size) + rd_dot(RD_ROW(ss->D, i), input, ss->D.columns);
    if (!isfinite(output[i])) fail_growth();
  }
  for (int i = 0; i < size; i++) {
    scratch[i] =
        rd_dot(RD_ROW(ss->A, i), state, size) + rd_dot(RD_ROW(ss->B, i), input, ss->B.columns);
  }
  for (int i = 0; i < size; i++) state[i] = flushed(scratch[i]);
}

static void add_modes(const rd_system *model, double *response, int length) {
  for (int i = 0; i < model->modes.count; i++) {
    rd_complex pole = rd_mode_pole(model, i);
    double re = creal(model->modes.weights[i]), im = cimag(model->modes.weights[i]);
    for (int n = 0; n < length && flushed(fabs(re) + fabs(im)) != 0; n++) {
      response[n] += re;
      double next = re * creal(pole) - im * cimag(pole);
      im = re * cimag(pole) + im * creal(pole);
      re = next;
    }
  }
}

double *rd_impulse_response(const rd_system *system, int length) {
  rd_require_single(system);
  rd_require_digital(system);
  if (system->kind == RD_ZPK) system = rd_convert(system, RD_SOS);
  // The numerator of a transfer function meets only the impulse itself.
  double cost = rd_response_cost(system) - system->direct.count -
                (system->kind == RD_TF ? system->sections->b.count : 0);
  rd_require_work(length * (system->kind == RD_MODAL ? cost / 8 : cost),
                  "length times the cost of system");
  double *response = RD_NEW(double, length);
  if (system->kind == RD_MODAL) {
    add_modes(system, response, length);
  } else if (system->kind == RD_SS) {
    double *state = RD_NEW(double, system->A.rows), *scratch = RD_NEW(double, system->A.rows);
    for (int n = 0; n < length; n++)
      rd_step(system, state, &(double){n == 0}, response + n, scratch);
  } else if (system->kind == RD_PARALLEL) {
    for (int i = 0; i <= system->section_count; i++) {
      rd_mark mark = rd_arena_mark();
      rd_add_scaled(response, 1, rd_impulse_response(rd_part(system, i), length), length);
      rd_release(mark);
    }
  } else if (length > 0) {
    response[0] = 1;
    for (int i = 0; i < system->section_count; i++)
      rd_filter_section(system->sections[i], response, length);
  }
  if (!isfinite(rd_largest(response, length))) fail_growth();
  return response;
}
