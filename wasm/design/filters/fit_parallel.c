// A parallel bank with fixed poles on a log grid (after Bank). The numerators enter linearly, so
// the fit is a least-squares solution, and its resolution is that of the grid.
#include "design/filters/fit_response.h"

#include "design/filters/measured/comparison.h"
#include "design/filters/measured/uniform_target.h"
#include "design/linalg/solve.h"
#include "design/signal/spectrum.h"

// Each further pass lets the target take the phase of the last fit, which spends all on the level.
enum { PASSES = 5 };
// Keeps sections from cancelling each other at huge gains when the band is narrow.
static const double RANK_TOLERANCE = 1e-7;

// Each resonance is twice as wide as its share of the band. Were they to cross at half power, as is
// usual, a ripple of some 4% would stay however many there are. The last row is the direct gain.
static rd_matrix place_poles(const rd_measurement *measured, int sections) {
  rd_matrix rows = rd_matrix_new(sections + 1, 6);
  double step = (measured->high - measured->low) / sections;
  for (int i = 0; i < sections; i++) {
    double lower = exp(measured->low + i * step);
    double upper = lower * exp(step);
    double radius = exp(lower - upper);
    double *row = RD_ROW(rows, i);
    row[0] = row[3] = 1;
    row[4] = -2 * radius * cos(sqrt(lower * upper));
    row[5] = radius * radius;
  }
  RD_AT(rows, sections, 0) = RD_AT(rows, sections, 3) = 1;
  return rows;
}

rd_response_fit rd_fit_parallel(const rd_measurement *measured, int sections) {
  rd_matrix rows = place_poles(measured, sections);
  // This warp takes the middle of the band to the middle of the grid.
  double middle = sqrt(tan(exp(measured->low) / 2) * tan(exp(measured->high) / 2));
  rd_uniform_target target = rd_uniform_target_new(measured, (1 - middle) / (1 + middle));

  // Rows 2k and 2k + 1 are the real and imaginary parts at bin k.
  int unknowns = 2 * sections + 1;
  rd_matrix equations = rd_matrix_new(2 * RD_TARGET_BINS, unknowns);
  rd_matrix right = rd_matrix_new(2 * RD_TARGET_BINS, 1);
  rd_complex *wanted = (rd_complex *)right.values;
  for (int k = 0; k < RD_TARGET_BINS; k++) {
    double scale = sqrt(target.weights[k] * target.log_shares[k] / target.power[k]);
    rd_complex delay = rd_phasor(-target.unwarped[k]);
    rd_complex term = 0;
    for (int j = 0; j < unknowns; j++) {
      term = j % 2 ? rd_cmul(term, delay) : scale * rd_biquad_response(RD_ROW(rows, j / 2), delay);
      RD_AT(equations, 2 * k, j) = creal(term);
      RD_AT(equations, 2 * k + 1, j) = cimag(term);
    }
    wanted[k] = scale * target.spectrum[k];
  }
  for (int pass = 0; pass < PASSES; pass++) {
    const double *solved = rd_least_squares(equations, right, RANK_TOLERANCE).x.values;
    for (int j = 0; j < unknowns; j++) RD_AT(rows, j / 2, j % 2) = target.gain * solved[j];
    for (int k = 0; k < RD_TARGET_BINS; k++) {
      double angle = atan2(rd_dot(RD_ROW(equations, 2 * k + 1), solved, unknowns),
                           rd_dot(RD_ROW(equations, 2 * k), solved, unknowns));
      wanted[k] = cabs(wanted[k]) * rd_phasor(angle);
    }
  }

  rd_system *bank = rd_sos_new(rows.values, sections, measured->sample_rate);
  bank->kind = RD_PARALLEL;
  bank->direct = (rd_polynomial){.count = 1, .values = RD_ROW(rows, sections)};
  return (rd_response_fit){.system = bank,
                           .delay = measured->delay,
                           .comparison = rd_compare_fit(measured, rows, true, 0)};
}
