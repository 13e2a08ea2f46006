#include "design/filters/classic_fit.h"

#include "design/filters/classic/hankel.h"
#include "design/filters/classic/invfreq.h"
#include "design/filters/classic/power_fit.h"
#include "design/filters/classic/prony.h"
#include "design/filters/measured/uniform_target.h"
#include "design/filters/warp_system.h"
#include "design/signal/spectrum.h"
#include "design/systems/conversions/convert.h"

enum { ITERATIONS = 8, CHEBYSHEV_STRIDE = 8 };

// Weighted by its inverse, an error in power is an error in dB to first order.
static rd_ratio fit_chebyshev(rd_uniform_target target, int order, bool is_unweighted) {
  int count = 0;
  for (int k = 0; k < RD_TARGET_BINS; k += CHEBYSHEV_STRIDE, count++) {
    target.weights[count] = sqrt(target.weights[k]) / target.power[k];
    target.power[count] = target.power[k];
    target.omegas[count] = target.omegas[k];
  }
  rd_ratio filter =
      rd_chebyshev_power_fit(target.power, target.omegas, target.weights, count, order, order);
  // Ratios of 1 - e and 1 + e are not equally far from 0 dB, until the gain is set between them.
  double least = INFINITY, most = 0;
  for (int i = 0; i < count; i++) {
    rd_complex delay = rd_phasor(-target.omegas[i]);
    double ratio = rd_norm(rd_evaluate_rising(filter.b, delay)) /
                   rd_norm(rd_evaluate_rising(filter.a, delay)) / target.power[i];
    least = fmin(least, ratio);
    most = fmax(most, ratio);
  }
  if (is_unweighted && least > 0)
    rd_scale(filter.b.values, pow(least * most, -0.25), filter.b.count);
  return filter;
}

// The iterations make the error that of the response itself, which can then be made relative.
static rd_ratio fit_equation_error(rd_uniform_target target, int order, bool iterates) {
  for (int k = 0; k < RD_TARGET_BINS; k++)
    target.weights[k] *= target.log_shares[k] / (iterates ? target.power[k] : 1);
  rd_response_points points = {.count = RD_TARGET_BINS,
                               .omegas = target.omegas,
                               .response = target.spectrum,
                               .weights = target.weights};
  return rd_invfreqz(points, order, order, iterates ? ITERATIONS : 0);
}

static rd_ratio fit_on_grid(rd_uniform_target target, int order,
                            const rd_classic_options *options) {
  int length = RD_TARGET_SIZE / 2;
  switch (options->method) {
  case RD_BY_PRONY: return rd_prony(target.samples, length, order, order);
  case RD_BY_HANKEL: return rd_hankel_fit(target.samples, length, order, order);
  case RD_BY_KOPEC: return rd_kopec(target.power, RD_TARGET_BINS, order, order);
  case RD_BY_LINEAR_PREDICTION: return rd_kopec(target.power, RD_TARGET_BINS, 0, order);
  case RD_BY_CHEBYSHEV: return fit_chebyshev(target, order, !options->has_weights);
  default: return fit_equation_error(target, order, options->method == RD_BY_STEIGLITZ_MCBRIDE);
  }
}

// Mirrors zeros as rd_stabilize does poles, by treating the inverse filter.
static rd_polynomial with_zeros_inside(rd_polynomial b) {
  rd_ratio inverse = {.b = rd_polynomial_new(1), .a = rd_trim_leading(b)};
  inverse.b.values[0] = 1 / inverse.a.values[0];
  rd_scale(inverse.a.values, inverse.b.values[0], inverse.a.count);
  rd_stabilize(inverse, false);
  rd_scale(inverse.a.values, 1 / fabs(inverse.b.values[0]), inverse.a.count);
  return inverse.a;
}

// The filter is split into sections while still warped, where its roots are far apart.
rd_matrix rd_classic_biquads(const rd_measurement *measured, int sections,
                             const rd_classic_options *options) {
  double warp = options->warp;
  rd_uniform_target target = rd_uniform_target_new(measured, warp);
  rd_ratio filter = fit_on_grid(target, 2 * sections, options);
  rd_stabilize(filter, false);
  rd_scale(filter.b.values, target.gain, filter.b.count);
  const rd_system *warped = rd_tf_new(with_zeros_inside(filter.b), filter.a, measured->sample_rate);
  const rd_system *cascade = rd_warp_system(rd_convert(warped, RD_SOS), -warp);
  rd_matrix rows = rd_matrix_new(cascade->section_count, 6);
  for (int i = 0; i < rows.rows; i++) {
    rd_add_scaled(RD_ROW(rows, i), 1, cascade->sections[i].b.values, 3);
    rd_add_scaled(RD_ROW(rows, i) + 3, 1, cascade->sections[i].a.values, 3);
  }
  return rows;
}
