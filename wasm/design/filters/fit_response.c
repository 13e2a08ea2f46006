#include "design/filters/fit_response.h"
#include "design/core/arena.h"
#include "design/filters/cascade/cascade.h"

static rd_response_fit fit_of(const rd_measurement *measured, rd_matrix rows, double delay) {
  return (rd_response_fit){
      .system = rd_sos_new(rows.values, rows.rows, measured->sample_rate),
      .delay = measured->delay + delay,
      .comparison = rd_compare_fit(measured, rows, false, delay),
  };
}

rd_response_fit rd_fit_cascade(const rd_measurement *measured, const rd_cascade_options *options) {
  rd_biquads *cascade = RD_NEW(rd_biquads, 1);
  rd_cascade_from_rows(cascade, options->start, measured->has_phase);
  rd_search_cascade(measured, cascade, options->sections, options->enough_db);
  rd_response_fit fit =
      fit_of(measured, rd_cascade_to_rows(cascade), cascade->values[RD_FIT_DELAY]);
  if (options->enough_db > 0 && fit.comparison.error_db > options->enough_db) {
    rd_warn("TARGET_NOT_REACHED", "%d sections leave an error of %g dB, above targetErrorDb (%g)",
            cascade->count, fit.comparison.error_db, options->enough_db);
  }
  return fit;
}

rd_response_fit rd_fit_classic(const rd_measurement *measured, int sections,
                               const rd_classic_options *options) {
  return fit_of(measured, rd_classic_biquads(measured, sections, options), 0);
}
