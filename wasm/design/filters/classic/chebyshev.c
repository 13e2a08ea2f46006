// |B|^2 and |A|^2 are cosine series P and Q, so this is real rational approximation. The
// differential correction algorithm reaches its global optimum through a sequence of linear
// programs, in which P and Q can also be kept positive, as spectral factorization needs.
#include "design/core/arena.h"
#include "design/filters/classic/power_fit.h"
#include "design/linalg/linear_program.h"
#include "design/signal/minimum_phase.h"

enum { MOST_CORRECTIONS = 40, CHECKS_PER_ORDER = 24 };
static const double CONVERGED = 1e-6;
// A parabola sags by its curvature times the step squared, over 8; the rest is margin.
static const double SAG_DIVISOR = 7;
// Far above any coefficient of P, since those of Q are at most 1 and so is the power.
static const double NO_BOUND = 1e3;
// One correction may lower Q to this share of its last value, which keeps it above 0.
static const double STEEPEST_FALL = 0.02;

typedef struct {
  int count, zeros, poles;
  const double *power, *weights;
  rd_matrix cosines; // 1, 2 cos w, 2 cos 2w...: at the points, and then on an even grid of checks
} problem;

static double largest_error(const problem *fit, const double *x) {
  double largest = 0;
  for (int i = 0; i < fit->cosines.rows; i++) {
    double above = rd_dot(RD_ROW(fit->cosines, i), x, fit->zeros);
    double below = rd_dot(RD_ROW(fit->cosines, i), x + fit->zeros, fit->poles);
    if (!(below > 0)) return INFINITY;
    if (i < fit->count)
      largest = fmax(largest, fit->weights[i] * fabs(fit->power[i] - fabs(above) / below));
  }
  return largest;
}

// Minimizes the largest (weight |power Q - P| / error - Q) / last Q. Below 0, the error has fallen.
static void correct(const problem *fit, const double *last, double error, double *x) {
  rd_mark mark = rd_arena_mark();
  int size = fit->zeros + fit->poles + 1;
  rd_matrix constraints = rd_matrix_new(2 * fit->cosines.rows + fit->count, size);
  double *limits = RD_NEW(double, constraints.rows);
  int row = 0;
  for (int i = 0; i < fit->cosines.rows; i++) {
    const double *cosines = RD_ROW(fit->cosines, i);
    double scale = 1 / rd_dot(cosines, last + fit->zeros, fit->poles);
    for (int sign = -1; sign <= 1 && i < fit->count; sign += 2) {
      double *entries = RD_ROW(constraints, row++);
      double weight = sign * fit->weights[i] / error;
      rd_add_scaled(entries, -weight * scale, cosines, fit->zeros);
      rd_add_scaled(entries + fit->zeros, (weight * fit->power[i] - 1) * scale, cosines,
                    fit->poles);
      entries[size - 1] = -1;
    }
    if (i >= fit->count) rd_add_scaled(RD_ROW(constraints, row++), -scale, cosines, fit->zeros);
    limits[row] = -STEEPEST_FALL;
    rd_add_scaled(RD_ROW(constraints, row++) + fit->zeros, -scale, cosines, fit->poles);
  }
  double *bounds = RD_NEW(double, size);
  for (int j = 0; j < size; j++) bounds[j] = j >= fit->zeros && j < size - 1 ? 1 : NO_BOUND;
  rd_minimize_last(constraints, limits, bounds, x);
  rd_release(mark);
}

rd_ratio rd_chebyshev_power_fit(const double *power, const double *omegas, const double *weights,
                                int count, int nb, int na) {
  double peak = rd_largest(power, count);
  if (peak == 0) return rd_ratio_new(nb, na);
  int terms = rd_max(nb, na) + 1;
  int checks = CHECKS_PER_ORDER * terms;
  double *scaled = RD_NEW(double, 2 * count);
  problem fit = {.count = count,
                 .zeros = nb + 1,
                 .poles = na + 1,
                 .power = scaled,
                 .weights = scaled + count,
                 .cosines = rd_matrix_new(count + checks + 1, terms)};
  for (int i = 0; i < fit.cosines.rows; i++) {
    double omega = i < count ? omegas[i] : RD_PI * (i - count) / checks;
    // A check looks at the value less what the curvature could take off it before the next check.
    double sag = i < count ? 0 : RD_PI * RD_PI / (SAG_DIVISOR * checks * checks);
    for (int k = 0; k < terms; k++)
      RD_AT(fit.cosines, i, k) = k ? 2 * cos(k * omega) * (1 + sag * k * k) : 1;
    if (i >= count) continue;
    scaled[i] = power[i] / peak;
    scaled[count + i] = weights ? weights[i] : 1;
  }

  // From P = 0 and Q = 1.
  int size = nb + na + 3;
  double *best = RD_NEW(double, size);
  double *next = RD_NEW(double, size);
  best[nb + 1] = 1;
  double error = largest_error(&fit, best);
  for (int pass = 0; pass < MOST_CORRECTIONS && error > 0; pass++) {
    correct(&fit, best, error, next);
    double before = error;
    error = largest_error(&fit, next);
    if (error < before) rd_swap(best, next, size);
    if (!(error < (1 - CONVERGED) * before)) break;
  }

  rd_ratio filter = {.b = {.count = nb + 1, .values = rd_spectral_factor(best, nb + 1)},
                     .a = {.count = na + 1, .values = rd_spectral_factor(best + nb + 1, na + 1)}};
  rd_scale(filter.b.values, sqrt(peak) / filter.a.values[0], nb + 1);
  rd_scale(filter.a.values, 1 / filter.a.values[0], na + 1);
  filter.a.values[0] = 1;
  return filter;
}
