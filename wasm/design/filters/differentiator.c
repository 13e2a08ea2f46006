// Linear-phase differentiators and integrators that are accurate up to a guard band.
//
// Both are a first difference, or its inverse, times a smooth FIR correction. The zero or pole at
// dc is then exact, and the correction's error is relative at every frequency.
#include "design/filters/invfreq.h"
#include "design/filters/spectrum.h"

enum { POINTS_PER_TAP = 12 };
// A trace of weight keeps a long filter's gain in the guard band from running away.
static const double GUARD_WEIGHT = 1e-20;

RD_CALL(differentiator) {
  double sample_rate = rd_get_number(args, "sampleRate");
  double edge = RD_TWO_PI * rd_get_number(args, "bandwidth") / sample_rate;
  bool integrates = rd_get_flag(args, "integrates");
  int order = rd_get_int(args, "order") - !integrates;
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
  rd_ratio filter = rd_invfreqz((rd_response_points){count, omegas, wanted, weights}, order, 0, 0);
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

  rd_polynomial difference = {2, (double[]){1, -1}};
  rd_scale(filter.b.values, integrates ? 1 / sample_rate : sample_rate, filter.b.count);
  if (integrates)
    filter.a = difference;
  else
    filter.b = rd_polynomial_product(filter.b, difference);
  rd_open_record(NULL);
  rd_put_system("system", rd_tf_new(filter.b, filter.a, sample_rate));
  rd_put_number("delay", (order + (integrates ? -1 : 1)) / (2 * sample_rate));
  rd_put_number("maxError", error);
  rd_close();
}
