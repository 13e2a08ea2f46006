// The public calls on spectra: smoothing, minimum phase, spectral factorization and warping.
#include "design/filters/measurement.h"
#include "design/filters/minimum_phase.h"
#include "design/filters/prediction.h"
#include "design/filters/spectrum.h"
#include "design/filters/warp.h"

// Above this share the checks for time aliasing warn; an automatic size aims well below it.
static const double ALIASING_LIMIT = 1e-2, ALIASING_AIM = 1e-3;
enum { SMALLEST_SIZE = 512, LARGEST_SIZE = 1 << 18 };
// A true factor misses its autocorrelation by far less, even with zeros on the unit circle.
static const double FACTOR_TOLERANCE = 2e-3;
// Of a spline, in dB: past this a magnitude leaves the range of doubles.
static const double WILDEST_LEVEL = 2000;

RD_CALL(smoothResponse) {
  rd_curve levels = {rd_get_count(args, "frequencies"), NULL, NULL};
  levels.x = RD_COPY(double, rd_get_numbers(args, "frequencies"), levels.count);
  double *result = levels.y = RD_COPY(double, rd_get_numbers(args, "magnitudeDb"), levels.count);
  int count = levels.count;
  // A point at dc has no neighbours on a log axis.
  if (levels.x[0] == 0) levels = (rd_curve){count - 1, levels.x + 1, levels.y + 1};
  for (int i = 0; i < levels.count; i++) levels.x[i] = log2(levels.x[i]);
  if (levels.count > 1)
    rd_swap(levels.y, rd_smooth_power(levels, rd_get_number(args, "octaves")), levels.count);
  rd_put_vector(NULL, result, count);
}

// The points up to Nyquist, with one added at dc and one at Nyquist where they are missing.
static rd_curve extended_points(const rd_value *args, double nyquist) {
  const double *frequencies = rd_get_numbers(args, "frequencies");
  const double *levels = rd_get_numbers(args, "magnitudeDb");
  int count = rd_count_to_nyquist(frequencies, rd_get_count(args, "frequencies"), nyquist);
  rd_curve points = {0, RD_NEW(double, count + 2), RD_NEW(double, count + 2)};
  bool keeps_slope = rd_get_is(args, "extension", "slope");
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

// Replies, unless `may_grow` and the grid is too coarse.
static bool put_spectrum(rd_curve points, bool is_spline, int size, bool may_grow) {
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
  double time_aliasing = rd_outer_share(buffer, size);
  for (int k = 0; k < bins; k++) spectrum[k] = levels[k] / (2 * RD_DB_PER_LOG_POWER);
  double cepstral_aliasing = rd_add_minimum_phase(plan, size, spectrum);
  double worst = fmax(time_aliasing, cepstral_aliasing);
  if (may_grow && worst > ALIASING_AIM) return false;
  if (worst > ALIASING_LIMIT) {
    rd_warn("TIME_ALIASING",
            "an FFT of %d points leaves %g%% of aliasing; raise fftSize or smooth the response",
            size, 100 * worst);
  }

  for (int k = 0; k < bins; k++) buffer[k] = cimag(spectrum[k]);
  rd_exponentiate(spectrum, bins);
  rd_open_record(NULL);
  rd_put_vector("frequencies", frequencies, bins);
  rd_put_vector("magnitudeDb", levels, bins);
  rd_put_vector("phase", buffer, bins);
  rd_put_complex_vector("spectrum", spectrum, bins);
  rd_put_number("timeAliasing", time_aliasing);
  rd_put_number("cepstralAliasing", cepstral_aliasing);
  rd_put_warnings("warnings");
  rd_close();
  return true;
}

RD_CALL(minimumPhaseResponse) {
  double nyquist = rd_get_number(args, "sampleRate") / 2;
  rd_curve points = extended_points(args, nyquist);
  int given = rd_get_int(args, "fftSize");
  // The checks cannot see detail that falls between bins, so the grid starts fine enough to hit it.
  double detail = nyquist;
  for (int i = 2; i < points.count - 1; i++) {
    if (points.y[i] != points.y[i - 1]) detail = fmin(detail, points.x[i] - points.x[i - 1]);
  }
  int size = given
                 ? given
                 : rd_power_of_two(rd_clamp(1.999 * nyquist / detail, SMALLEST_SIZE, LARGEST_SIZE));
  while (!put_spectrum(points, rd_get_is(args, "interpolation", "spline"), size,
                       !given && size < LARGEST_SIZE))
    size *= 2;
}

RD_CALL(minimumPhase) {
  int count = rd_get_count(args, "samples");
  rd_put_vector(NULL, rd_minimum_phase(rd_get_numbers(args, "samples"), count), count);
}

RD_CALL(spectralFactor) {
  int count = rd_get_count(args, "autocorrelation");
  const double *lags = rd_get_numbers(args, "autocorrelation");
  const double *factor = rd_spectral_factor(lags, count);
  double *miss = rd_autocorrelation(factor, count, count - 1, 0);
  rd_add_scaled(miss, -1, lags, count);
  if (rd_largest(miss, count) > FACTOR_TOLERANCE * lags[0]) {
    rd_fail(RD_NO_SOLUTION,
            "autocorrelation must have a spectrum that is nowhere negative, but "
            "the nearest factor misses a lag by %g; raise lag 0, which is %g",
            rd_largest(miss, count), lags[0]);
  }
  rd_put_vector(NULL, factor, count);
}

RD_CALL(warpCoefficient) {
  rd_put_number(NULL, rd_get_warp(args));
}

RD_CALL(warpSignal) {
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

RD_CALL(warpSystem) {
  rd_put_system(NULL, rd_warp_system(rd_get_system(args, "system"), rd_get_warp(args)));
}
