#include "design/filters/fit_report.h"

#include "design/filters/spectrum.h"
#include "design/linalg/complex_matrix.h"

enum { POINTS = 1024 };
// Keeps the level of an exact null finite.
static const double NULL_GAIN = 1e-300;

typedef struct {
  double *frequencies, *target_db, *fitted_db;
  double error_db, phase_error;
} comparison;

rd_complex rd_biquad_response(const double *row, rd_complex delay) {
  rd_complex above = row[0] + rd_cmul(delay, row[1] + row[2] * delay);
  rd_complex below = row[3] + rd_cmul(delay, row[4] + row[5] * delay);
  return rd_cmul(above, conj(below)) * (1 / rd_norm(below));
}

static comparison compare(const rd_measurement *measured, rd_matrix rows, bool is_sum,
                          double delay) {
  double *places = rd_band_places(measured, POINTS);
  comparison result = {RD_NEW(double, POINTS), RD_NEW(double, POINTS), RD_NEW(double, POINTS), 0,
                       0};
  double total_weight = 0;
  for (int i = 0; i < POINTS; i++) {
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

double rd_fit_error_db(const rd_measurement *measured, rd_matrix rows) {
  return compare(measured, rows, false, 0).error_db;
}

void rd_put_fit_report(const rd_measurement *measured, rd_matrix rows, bool is_sum, double delay,
                       double enough_db) {
  comparison result = compare(measured, rows, is_sum, delay);
  if (enough_db > 0 && result.error_db > enough_db) {
    rd_warn("TARGET_NOT_REACHED", "%d sections leave an error of %g dB, above targetErrorDb (%g)",
            rows.rows, result.error_db, enough_db);
  }
  rd_put_number("errorDb", result.error_db);
  if (measured->has_phase) rd_put_number("phaseError", result.phase_error);
  rd_put_number("delay", (measured->delay + delay) / measured->sample_rate);
  rd_put_vector("frequencies", result.frequencies, POINTS);
  rd_put_vector("targetDb", result.target_db, POINTS);
  rd_put_vector("fittedDb", result.fitted_db, POINTS);
  rd_put_warnings("warnings");
}
