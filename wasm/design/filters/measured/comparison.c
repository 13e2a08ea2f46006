#include "design/filters/measured/comparison.h"

#include "design/core/arena.h"
#include "design/signal/spectrum.h"

// Keeps the level of an exact null finite.
static const double NULL_GAIN = 1e-300;

rd_complex rd_biquad_response(const double *row, rd_complex delay) {
  rd_complex above = row[0] + rd_cmul(delay, row[1] + row[2] * delay);
  rd_complex below = row[3] + rd_cmul(delay, row[4] + row[5] * delay);
  return rd_cmul(above, conj(below)) * (1 / rd_norm(below));
}

rd_comparison rd_compare_fit(const rd_measurement *measured, rd_matrix rows, bool is_sum,
                             double delay) {
  double *places = rd_band_places(measured, RD_COMPARED_POINTS);
  rd_comparison result = {.frequencies = RD_NEW(double, RD_COMPARED_POINTS),
                          .target_db = RD_NEW(double, RD_COMPARED_POINTS),
                          .fitted_db = RD_NEW(double, RD_COMPARED_POINTS)};
  double total_weight = 0;
  for (int i = 0; i < RD_COMPARED_POINTS; i++) {
    double omega = exp(places[i]);
    rd_complex unit_delay = rd_phasor(-omega);
    rd_complex response = is_sum ? 0 : 1;
    for (int k = 0; k < rows.rows; k++) {
      rd_complex section = rd_biquad_response(RD_ROW(rows, k), unit_delay);
      response = is_sum ? response + section : rd_cmul(response, section);
    }
    result.frequencies[i] = omega * measured->sample_rate / RD_TWO_PI;
    result.target_db[i] = rd_curve_at(measured->level, places[i]);
    result.fitted_db[i] = 2 * RD_DB_PER_LOG_POWER * log(cabs(response) + NULL_GAIN);
    double weight = rd_curve_at(measured->weight, places[i]);
    double miss = result.fitted_db[i] - result.target_db[i];
    total_weight += weight;
    result.error_db += weight * miss * miss;
    if (!measured->has_phase) continue;
    double turn =
        rd_wrap_phase(carg(response) - delay * omega - rd_curve_at(measured->phase, places[i]));
    result.phase_error += weight * turn * turn;
  }
  result.error_db = sqrt(result.error_db / total_weight);
  result.phase_error = sqrt(result.phase_error / total_weight);
  return result;
}
