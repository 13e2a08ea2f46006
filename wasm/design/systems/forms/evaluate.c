#include "design/systems/forms/evaluate.h"

#include <float.h>

#include "design/core/arena.h"
#include "design/linalg/complex_matrix.h"
#include "design/systems/forms/poles.h"
#include "design/systems/forms/roots.h"
#include "design/systems/forms/states.h"

enum { LONG_POLYNOMIAL = 128, BAND_PROBES = 16 };

// Horner's rule waits on each product. Blocks of a long FIR filter are inner products instead.
rd_complex rd_evaluate_polynomial(rd_polynomial p, rd_complex x, bool is_digital) {
  if (!is_digital) return rd_evaluate_falling(p, x);
  rd_complex delay = rd_cdiv(1, x), power = 1, sum = 0;
  if (p.count < 4 * LONG_POLYNOMIAL) return rd_evaluate_rising(p, delay);
  double re[LONG_POLYNOMIAL], im[LONG_POLYNOMIAL];
  for (int i = 0; i < LONG_POLYNOMIAL; i++, power = rd_cmul(power, delay)) {
    re[i] = creal(power);
    im[i] = cimag(power);
  }
  for (int start = (p.count - 1) / LONG_POLYNOMIAL * LONG_POLYNOMIAL; start >= 0;
       start -= LONG_POLYNOMIAL) {
    int count = rd_min(LONG_POLYNOMIAL, p.count - start);
    sum = rd_cmul(sum, power) +
          rd_cmplx(rd_dot(re, p.values + start, count), rd_dot(im, p.values + start, count));
  }
  return sum;
}

static rd_complex evaluate_sections(const rd_system *system, rd_complex x) {
  bool is_digital = rd_is_digital(system), is_sum = system->kind == RD_PARALLEL;
  rd_complex value = is_sum ? rd_evaluate_polynomial(system->direct, x, is_digital) : 1;
  for (int i = 0; i < system->section_count; i++) {
    rd_complex part = rd_cdiv(rd_evaluate_polynomial(system->sections[i].b, x, is_digital),
                              rd_evaluate_polynomial(system->sections[i].a, x, is_digital));
    value = is_sum ? value + part : rd_cmul(value, part);
  }
  return value;
}

static rd_complex evaluate_roots(const rd_system *zpk, rd_complex x) {
  const double comfortable = 0x1p200;
  rd_complex value = zpk->gain;
  int exponent = zpk->gain_exponent;
  for (int i = 0; i < rd_max(zpk->zeros.count, zpk->poles.count); i++) {
    double size = rd_rough_size(value);
    if (size > comfortable || size < 1 / comfortable) {
      value *= rd_unit_scale(size);
      exponent -= ilogb(rd_unit_scale(size));
    }
    if (i < zpk->zeros.count) value = rd_cmul(value, x - zpk->zeros.values[i]);
    if (i < zpk->poles.count) value = rd_cdiv(value, x - zpk->poles.values[i]);
  }
  return rd_cmplx(ldexp(creal(value), exponent), ldexp(cimag(value), exponent));
}

static void evaluate_modes(const rd_system *model, const rd_complex *points, int count,
                           rd_complex *values) {
  for (int i = 0; i < model->modes.count; i++) {
    rd_complex pole = rd_mode_pole(model, i), residue = model->modes.weights[i] / 2;
    for (int k = 0; k < count; k++) {
      rd_complex x = points[k];
      values[k] += rd_cmul(x, rd_cdiv(residue, x - pole) + rd_cdiv(conj(residue), x - conj(pole)));
    }
  }
}

// Elimination with row exchanges, of which a Hessenberg matrix has one to consider in each column.
bool rd_state_response(const rd_system *hessenberg, rd_complex x, rd_complex *states) {
  rd_mark mark = rd_arena_mark();
  int size = hessenberg->A.rows;
  rd_complex **rows = RD_NEW(rd_complex *, size), *entries = RD_NEW(rd_complex, size * (size + 1));
  for (int i = 0; i < size; i++) {
    rd_complex *row = rows[i] = entries + i * (size + 1);
    for (int j = rd_max(i - 1, 0); j < size; j++) row[j] = -RD_AT(hessenberg->A, i, j);
    row[i] += x;
    row[size] = hessenberg->B.values[i];
    if (i == 0 || row[i - 1] == 0) continue;
    if (rd_rough_size(row[i - 1]) > rd_rough_size(rows[i - 1][i - 1])) {
      rows[i] = rows[i - 1];
      rows[i - 1] = row;
    }
    rd_complex factor = -rd_cdiv(rows[i][i - 1], rows[i - 1][i - 1]);
    rd_add_scaled_complex(rows[i] + i, factor, rows[i - 1] + i, size + 1 - i);
  }
  int i = size - 1;
  for (; i >= 0 && rows[i][i] != 0; i--) {
    rd_complex rest = rows[i][size];
    for (int j = i + 1; j < size; j++) rest -= rd_cmul(rows[i][j], states[j]);
    states[i] = rd_cdiv(rest, rows[i][i]);
  }
  rd_release(mark);
  return i < 0;
}

double rd_response_cost(const rd_system *system) {
  // A division costs about as much as this many terms of an inner product.
  const double division = 16;
  double states = system->A.rows;
  double cost = system->direct.count + 2 * states * states +
                division * (system->zeros.count + system->poles.count + 2 * system->modes.count);
  for (int i = 0; i < system->section_count; i++) {
    cost += division + system->sections[i].b.count + system->sections[i].a.count;
  }
  return cost;
}

rd_complex *rd_evaluate(const rd_system *system, const rd_complex *points, int count) {
  rd_require_single(system);
  rd_require_work(count * rd_response_cost(system), "frequencies.length times the cost of system");
  rd_complex *values = RD_NEW(rd_complex, count);
  rd_mark mark = rd_arena_mark();
  if (system->kind == RD_MODAL) {
    evaluate_modes(system, points, count, values);
  } else if (system->kind == RD_SS) {
    const rd_system *ss = rd_hessenberg_form(system);
    rd_complex *states = RD_NEW(rd_complex, ss->A.rows);
    for (int k = 0; k < count; k++) {
      values[k] = rd_state_response(ss, points[k], states) ? *ss->D.values : NAN;
      for (int i = 0; i < ss->A.rows; i++) values[k] += ss->C.values[i] * states[i];
    }
  } else {
    for (int k = 0; k < count; k++) {
      values[k] = (system->kind == RD_ZPK ? evaluate_roots : evaluate_sections)(system, points[k]);
    }
  }
  rd_release(mark);
  return values;
}

rd_complex rd_point_at(const rd_system *system, double frequency) {
  if (!rd_is_digital(system)) return rd_cmplx(0, RD_TWO_PI * frequency);
  double turns = frequency / system->sample_rate;
  turns -= round(turns);
  return fabs(turns) == 0.5 ? -1 : rd_cexp(rd_cmplx(0, RD_TWO_PI * turns));
}

rd_complex *rd_frequency_response(const rd_system *system, const double *frequencies, int count) {
  rd_complex *points = RD_NEW(rd_complex, count);
  for (int k = 0; k < count; k++) points[k] = rd_point_at(system, frequencies[k]);
  rd_complex *values = rd_evaluate(system, points, count);
  for (int k = 0; k < count; k++) {
    if (!isfinite(rd_rough_size(values[k]))) values[k] = INFINITY;
  }
  return values;
}

rd_roots rd_probes(rd_roots roots, bool is_digital, int most) {
  // Off the axis by this fraction of the frequency, a probe cannot land on a lossless pole.
  const rd_complex direction = rd_cmplx(1e-3, 1);
  int stride = roots.count / (2 * most) + 1;
  rd_roots probes = rd_roots_new(roots.count + BAND_PROBES + 1);
  // Slower roots may be no more than the rounding error of a root at dc.
  double slowest = 1e-7 * (is_digital ? 1 : rd_largest_root(roots)), lowest = INFINITY;
  for (int i = 0, seen = 0; i < roots.count; i++) {
    rd_complex root = roots.values[i];
    double rate = cabs(root);
    if (is_digital) rate = cimag(root) > 0 ? carg(root) : fabs(log(rate));
    if (cimag(root) < 0 || !(rate > slowest && rate < (is_digital ? RD_PI : DBL_MAX))) continue;
    lowest = fmin(lowest, rate);
    if (seen++ % stride == 0) probes.values[probes.count++] = rate * direction;
  }
  probes.values[probes.count++] = (lowest < INFINITY ? lowest / 8 : 1) * direction;
  if (!is_digital) return probes;
  for (int i = 0; i < BAND_PROBES; i++) {
    probes.values[probes.count++] = RD_PI * (i + 0.5) / BAND_PROBES * direction;
  }
  for (int i = 0; i < probes.count; i++) probes.values[i] = rd_cexp(probes.values[i]);
  return probes;
}

double rd_mismatch(const rd_system *system, const rd_system *other, rd_roots poles) {
  rd_mark mark = rd_arena_mark();
  rd_roots probes = rd_probes(poles, rd_is_digital(system), BAND_PROBES);
  int count = 2 * probes.count;
  double *expected = (double *)rd_evaluate(system, probes.values, probes.count);
  double *error = (double *)rd_evaluate(other, probes.values, probes.count);
  rd_add_scaled(error, -1, expected, count);
  double mismatch = rd_largest(error, count) / (rd_largest(expected, count) + DBL_MIN);
  rd_release(mark);
  return isnan(mismatch) ? INFINITY : mismatch;
}
