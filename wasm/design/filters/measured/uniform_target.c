#include "design/filters/measured/uniform_target.h"

#include "design/core/arena.h"
#include "design/signal/minimum_phase.h"
#include "design/signal/spectrum.h"
#include "design/signal/warp.h"

static double place_of_bin(const rd_measurement *measured, double bin, double warp) {
  double omega = rd_warp_frequency(rd_clamp(RD_TWO_PI * bin / RD_TARGET_SIZE, 0, RD_PI), -warp);
  return rd_clamp(log(omega), measured->low, measured->high);
}

rd_uniform_target rd_uniform_target_new(const rd_measurement *measured, double warp) {
  double mean = rd_curve_mean(measured->level, measured->low, measured->high);
  rd_uniform_target target = {.gain = exp(mean / (2 * RD_DB_PER_LOG_POWER)),
                              .spectrum = RD_NEW(rd_complex, RD_TARGET_BINS)};
  double **columns[] = {&target.omegas,  &target.unwarped,   &target.power,
                        &target.weights, &target.log_shares, &target.samples};
  for (int i = 0; i < RD_LENGTH_OF(columns); i++) *columns[i] = RD_NEW(double, RD_TARGET_SIZE);
  for (int k = 0; k < RD_TARGET_BINS; k++) {
    double from = place_of_bin(measured, k - 0.5, warp);
    double to = place_of_bin(measured, k + 0.5, warp);
    double log_power = (rd_curve_mean(measured->level, from, to) - mean) / RD_DB_PER_LOG_POWER;
    target.omegas[k] = RD_TWO_PI * k / RD_TARGET_SIZE;
    target.unwarped[k] = rd_warp_frequency(target.omegas[k], -warp);
    target.power[k] = exp(log_power);
    target.spectrum[k] = log_power / 2;
    target.weights[k] = rd_curve_mean(measured->weight, from, to);
    target.log_shares[k] =
        rd_warp_slope(target.omegas[k], -warp) / fmax(target.unwarped[k], exp(measured->low));
  }
  rd_real_fft *plan = rd_real_fft_new(RD_TARGET_SIZE);
  rd_add_minimum_phase(plan, RD_TARGET_SIZE, target.spectrum);
  rd_exponentiate(target.spectrum, RD_TARGET_BINS);
  rd_real_fft_inverse(plan, target.spectrum, target.samples);
  return target;
}
