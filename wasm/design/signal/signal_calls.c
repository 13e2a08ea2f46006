// The calls on signals and spectra: smoothing, minimum phase, spectral factorization and warping.
#include "design/signal/signal_calls.h"

#include "design/signal/curve.h"
#include "design/signal/minimum_phase.h"
#include "design/signal/spectral_factor.h"
#include "design/signal/warp.h"

RD_CALL(smooth_response) {
  int count = rd_get_count(args, "frequencies");
  const double *frequencies = rd_get_numbers(args, "frequencies");
  const double *levels = rd_get_numbers(args, "magnitudeDb");
  rd_put_vector(NULL, rd_smooth_octaves(frequencies, levels, count, rd_get_number(args, "octaves")),
                count);
}

double rd_get_warp(const rd_value *args) {
  double sample_rate = rd_get_number(args, "sampleRate");
  if (rd_get_is(args, "scale", "bark")) return rd_bark_warp(sample_rate);
  return rd_get_is(args, "scale", "erb") ? rd_erb_warp(sample_rate) : rd_get_number(args, "warp");
}

RD_CALL(minimum_phase) {
  int count = rd_get_count(args, "samples");
  rd_put_vector(NULL, rd_minimum_phase(rd_get_numbers(args, "samples"), count), count);
}

RD_CALL(spectral_factor) {
  int count = rd_get_count(args, "autocorrelation");
  rd_put_vector(NULL, rd_checked_spectral_factor(rd_get_numbers(args, "autocorrelation"), count),
                count);
}

RD_CALL(warp_coefficient) {
  rd_put_number(NULL, rd_get_warp(args));
}

RD_CALL(warp_signal) {
  int count = rd_get_count(args, "samples");
  double warp = rd_get_warp(args);
  double whole = rd_warped_length(count, warp);
  if (whole > rd_get_number(args, "longest")) {
    rd_fail(RD_LIMIT_EXCEEDED, "a warp of %g stretches %d samples to %g, but the limit is %g", warp,
            count, whole, rd_get_number(args, "longest"));
  }
  int length = (int)rd_get_number_or(args, "length", whole);
  rd_put_vector(NULL, rd_warp_signal(rd_get_numbers(args, "samples"), count, warp, length), length);
}
