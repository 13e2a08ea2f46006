#include "design/filters/classic/invfreq.h"

#include "design/core/arena.h"
#include "design/linalg/complex_matrix.h"
#include "design/linalg/solve.h"
#include "design/signal/spectrum.h"

// One linear solve for polynomials in rising powers of `x`, with a[fixed] = 1. `scales` multiply
// the equations.
static void solve_once(rd_response_points points, const rd_complex *x, const double *scales,
                       int fixed, rd_ratio filter) {
  rd_mark mark = rd_arena_mark();
  int zeros = filter.b.count;
  rd_matrix equations = rd_matrix_new(2 * points.count, zeros + filter.a.count - 1);
  rd_matrix right = rd_matrix_new(2 * points.count, 1);
  for (int i = 0; i < points.count; i++) {
    double *re = RD_ROW(equations, 2 * i);
    double *im = RD_ROW(equations, 2 * i + 1);
    rd_complex term = scales[i];
    for (int k = 0; k < zeros + filter.a.count; k++, term = rd_cmul(term, x[i])) {
      if (k == zeros) term = -scales[i] * points.response[i];
      if (k == zeros + fixed) {
        right.values[2 * i] = -creal(term);
        right.values[2 * i + 1] = -cimag(term);
      } else {
        *re++ = creal(term);
        *im++ = cimag(term);
      }
    }
  }
  const double *solved = rd_least_squares(equations, right, 0).x.values;
  for (int k = 0; k < zeros; k++) filter.b.values[k] = *solved++;
  for (int k = 0; k < filter.a.count; k++) filter.a.values[k] = k == fixed ? 1 : *solved++;
  rd_release(mark);
}

static rd_ratio fit(rd_response_points points, const rd_complex *x, int nb, int na, int fixed,
                    int iterations) {
  rd_check_fit_size(2.0 * points.count, nb + na + 1, iterations + 1);
  double *scales = RD_NEW(double, points.count);
  double *errors = RD_NEW(double, points.count);
  rd_ratio best = {0};
  double least = INFINITY;
  rd_ratio filter = rd_ratio_new(0, 0);
  for (int pass = 0;; pass++) {
    for (int i = 0; i < points.count; i++) {
      double scale = points.weights ? sqrt(points.weights[i]) : 1;
      rd_complex denominator = rd_evaluate_rising(filter.a, x[i]);
      rd_complex miss =
          points.response[i] - rd_cdiv(rd_evaluate_rising(filter.b, x[i]), denominator);
      errors[i] = scale * cabs(miss);
      scales[i] = scale / cabs(denominator);
    }
    double error = rd_length(errors, points.count);
    if (pass == 1 || (pass > 1 && error < least)) {
      best = filter;
      least = error;
    }
    // A pole that falls on a point leaves nothing to weight the next pass with.
    if (pass > iterations || (pass > 0 && !(na > 0 && isfinite(error)))) return best;
    filter = rd_ratio_new(nb, na);
    solve_once(points, x, scales, fixed, filter);
  }
}

rd_ratio rd_invfreqz(rd_response_points points, int nb, int na, int iterations) {
  rd_complex *delays = RD_NEW(rd_complex, points.count);
  for (int i = 0; i < points.count; i++) delays[i] = rd_phasor(-points.omegas[i]);
  return fit(points, delays, nb, na, 0, iterations);
}

// From rising powers of s * scale to falling powers of s, times scale^-order.
static void to_falling(rd_polynomial p, double scale, int order) {
  for (int k = 0; k < p.count; k++) p.values[k] *= pow(scale, k - order);
  for (int k = 0; k < p.count / 2; k++) rd_swap(p.values + k, p.values + p.count - 1 - k, 1);
  if (!isfinite(rd_largest(p.values, p.count))) {
    rd_fail(RD_NO_SOLUTION, "the coefficients overflow at these frequencies; lower the orders");
  }
}

rd_ratio rd_invfreqs(rd_response_points points, int nb, int na, int iterations) {
  // Frequencies near 1 keep high powers in range.
  double scale = rd_unit_scale(rd_largest(points.omegas, points.count));
  rd_complex *s = RD_NEW(rd_complex, points.count);
  for (int i = 0; i < points.count; i++) s[i] = rd_cmplx(0, scale * points.omegas[i]);
  rd_ratio filter = fit(points, s, nb, na, na, iterations);
  to_falling(filter.b, scale, na);
  to_falling(filter.a, scale, na);
  return filter;
}
