#include "design/filters/measured/minimum_phase_response.h"
#include "design/core/arena.h"
#include "design/signal/minimum_phase.h"
#include "design/signal/spectrum.h"

// Above this share the checks for time aliasing warn; an automatic size aims well below it.
static const double ALIASING_LIMIT = 1e-2, ALIASING_AIM = 1e-3;
enum { SMALLEST_SIZE = 512, LARGEST_SIZE = 1 << 18 };
// Of a spline, in dB: past this a magnitude leaves the range of doubles.
static const double WILDEST_LEVEL = 2000;

// The points up to Nyquist, with one added at dc and one at Nyquist where they are missing.
static rd_curve extended_points(rd_level_points given, double nyquist, bool keeps_slope) {
  const double *frequencies = given.frequencies, *levels = given.levels;
  int count = rd_count_to_nyquist(frequencies, given.count, nyquist);
  rd_curve points = {.count = 0, .x = RD_NEW(double, count + 2), .y = RD_NEW(double, count + 2)};
  for (int i = frequencies[0] > 0 ? -1 : 0; i < count + (frequencies[count - 1] < nyquist); i++) {
    int edge = rd_min(rd_max(i, 0), count - 1);
    int inner = edge > 0 ? edge - 1 : 1;
    double slope =
        keeps_slope ? (levels[inner] - levels[edge]) / (frequencies[inner] - frequencies[edge]) : 0;
    double frequency = i < 0 ? 0 : i < count ? frequencies[i] : nyquist;
    points.x[points.count] = frequency;
    points.y[points.count++] = levels[edge] + slope * (frequency - frequencies[edge]);
  }
  return points;
}

// Leaves the complex logarithm in `spectrum`, and no phases.
static rd_completed_spectrum log_spectrum_on_grid(rd_curve points, bool is_spline, int size) {
  int bins = size / 2 + 1;
  double *frequencies = RD_NEW(double, bins);
  for (int k = 0; k < bins; k++) frequencies[k] = 2.0 * k / size * points.x[points.count - 1];
  double *levels = is_spline ? rd_spline(points, frequencies, bins) : RD_NEW(double, bins);
  for (int k = 0; k < bins && !is_spline; k++) levels[k] = rd_curve_at(points, frequencies[k]);
  if (!(rd_largest(levels, bins) < WILDEST_LEVEL)) {
    rd_fail(RD_NO_SOLUTION,
            "the curve through the response swings to %g dB; use interpolation "
            "'linear' and extension 'flat', or smooth it first",
            rd_largest(levels, bins));
  }
  rd_real_fft *plan = rd_real_fft_new(size);
  rd_complex *spectrum = RD_NEW(rd_complex, bins);
  double *buffer = RD_NEW(double, size);
  for (int k = 0; k < bins; k++) spectrum[k] = exp(levels[k] / (2 * RD_DB_PER_LOG_POWER));
  rd_real_fft_inverse(plan, spectrum, buffer);
  for (int k = 0; k < bins; k++) spectrum[k] = levels[k] / (2 * RD_DB_PER_LOG_POWER);
  return (rd_completed_spectrum){
      .bins = bins,
      .frequencies = frequencies,
      .levels = levels,
      .spectrum = spectrum,
      .time_aliasing = rd_outer_share(buffer, size),
      .cepstral_aliasing = rd_add_minimum_phase(plan, size, spectrum),
  };
}

// The checks cannot see detail that falls between bins, so the grid starts fine enough to hit it.
static int first_size(rd_curve points, double nyquist) {
  double detail = nyquist;
  for (int i = 2; i < points.count - 1; i++) {
    if (points.y[i] != points.y[i - 1]) detail = fmin(detail, points.x[i] - points.x[i - 1]);
  }
  return rd_power_of_two(rd_clamp(1.999 * nyquist / detail, SMALLEST_SIZE, LARGEST_SIZE));
}

static double aliasing_of(const rd_completed_spectrum *result) {
  return fmax(result->time_aliasing, result->cepstral_aliasing);
}

rd_completed_spectrum rd_minimum_phase_response(rd_level_points given,
                                                const rd_completion_options *options) {
  double nyquist = options->sample_rate / 2;
  rd_curve points = extended_points(given, nyquist, options->keeps_slope);
  int size = options->fft_size ? options->fft_size : first_size(points, nyquist);
  rd_completed_spectrum result = log_spectrum_on_grid(points, options->is_spline, size);
  while (!options->fft_size && size < LARGEST_SIZE && aliasing_of(&result) > ALIASING_AIM) {
    size *= 2;
    result = log_spectrum_on_grid(points, options->is_spline, size);
  }
  if (aliasing_of(&result) > ALIASING_LIMIT) {
    rd_warn("TIME_ALIASING",
            "an FFT of %d points leaves %g%% of aliasing; raise fftSize or smooth the response",
            size, 100 * aliasing_of(&result));
  }
  result.phases = RD_NEW(double, result.bins);
  for (int k = 0; k < result.bins; k++) result.phases[k] = cimag(result.spectrum[k]);
  rd_exponentiate(result.spectrum, result.bins);
  return result;
}
