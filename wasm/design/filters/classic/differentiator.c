// Both are a first difference, or its inverse, times a smooth FIR correction. The zero or pole at
// dc is then exact, and the correction's error is relative at every frequency.
#include "design/filters/classic/differentiator.h"

#include "design/core/arena.h"
#include "design/filters/classic/invfreq.h"
#include "design/signal/spectrum.h"

enum { POINTS_PER_TAP = 12 };
// A trace of weight keeps a long filter's gain in the guard band from running away.
static const double GUARD_WEIGHT = 1e-20;

rd_differentiator rd_design_differentiator(const rd_differentiator_options *options) {
  double sample_rate = options->sample_rate;
  double edge = RD_TWO_PI * options->bandwidth / sample_rate;
  bool integrates = options->integrates;
  int order = options->order - !integrates;
  int inside = POINTS_PER_TAP * (order + 1);
  int count = 2 * inside;
  double *omegas = RD_NEW(double, count);
  double *weights = RD_NEW(double, count);
  rd_complex *wanted = RD_NEW(rd_complex, count);
  for (int i = 0; i < count; i++) {
    double share = (i % inside + 1.0) / inside;
    // Crowding the points towards the edge evens out the ripple.
    double omega = omegas[i] =
        i < inside ? edge * sin(share * RD_PI / 2) : edge + (RD_PI - edge) * share;
    double droop = 2 * sin(omega / 2) / omega;
    double gain = integrates ? droop : 1 / droop;
    wanted[i] = gain * rd_phasor(-omega * order / 2);
    weights[i] = (i < inside ? 1 : GUARD_WEIGHT) / (gain * gain);
  }
  rd_ratio filter = rd_invfreqz(
      (rd_response_points){
          .count = count, .omegas = omegas, .response = wanted, .weights = weights},
      order, 0, 0);
  // Rounding would leave a trace of asymmetry, and so of phase error.
  for (int k = 0; k <= order / 2; k++) {
    filter.b.values[k] = filter.b.values[order - k] =
        (filter.b.values[k] + filter.b.values[order - k]) / 2;
  }
  double error = 0;
  for (int i = 0; i < inside; i++) {
    error = fmax(error, cabs(rd_evaluate_rising(filter.b, rd_phasor(-omegas[i])) - wanted[i]) /
                            cabs(wanted[i]));
  }

  rd_polynomial difference = {.count = 2, .values = (double[]){1, -1}};
  rd_scale(filter.b.values, integrates ? 1 / sample_rate : sample_rate, filter.b.count);
  if (integrates)
    filter.a = difference;
  else
    filter.b = rd_polynomial_product(filter.b, difference);
  return (rd_differentiator){
      .system = rd_tf_new(filter.b, filter.a, sample_rate),
      .delay = (order + (integrates ? -1 : 1)) / (2 * sample_rate),
      .max_error = error,
  };
}
