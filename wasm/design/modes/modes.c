#include "design/modes/modes.h"

#include "design/core/arena.h"
#include "design/linalg/vector.h"
#include "design/modes/joint/search.h"
#include "design/modes/joint/sweep.h"
#include "design/signal/spectrum.h"

static rd_recording normalized(const double *samples, int length, double rate, double *peak) {
  rd_recording recording = {
      .channels = 1, .length = length, .rate = rate, .samples = RD_COPY(double, samples, length)};
  *peak = rd_normalize_peak(recording.samples, length);
  return recording;
}

rd_modes rd_fit_modes(const double *samples, int length, double sample_rate, int max_modes) {
  double peak;
  rd_search search = {.max_modes = max_modes, .objective = rd_perceptual_objective};
  search.objective.duration_exponent = 0;
  search.objective.lowest_hertz = rd_flat_objective.lowest_hertz;
  rd_fit fit = rd_start_search(&search, normalized(samples, length, sample_rate, &peak),
                               rd_flat_metric(length), length, &(rd_modes){0});
  rd_grow_modes(&fit, &search, max_modes);
  rd_polish_modes(&fit, &search);
  rd_modes modes = rd_fit_to_modes(&fit, false);
  rd_scale((double *)modes.amplitudes, peak, 2 * modes.count);
  return modes;
}

rd_complex *rd_solve_amplitudes(const double *samples, int length, const rd_complex *poles,
                                int count) {
  double peak;
  rd_fit fit = rd_fit_new(normalized(samples, length, 1, &peak), rd_flat_metric(length), count);
  for (int k = 0; k < count; k++) rd_fit_add(&fit, poles[k]);
  rd_settle_amplitudes(&fit, RD_LARGEST_AMPLITUDE);
  rd_scale((double *)fit.amplitudes, peak, 2 * count);
  return fit.amplitudes;
}
