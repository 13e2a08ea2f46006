// Zeros on the unit circle give log R(z) singularities there, which no grid resolves. On a circle
// just outside, it is smooth. Its series there has, in powers of 1/z, the zeros of the factor that
// lie well inside, and twice those on the unit circle; and in powers of z, the mirror images of the
// first kind only. The mean of the two sides is the cepstrum of the factor.
#include "design/signal/spectral_factor.h"

#include "design/core/arena.h"
#include "design/linalg/complex_matrix.h"
#include "design/signal/convolution.h"
#include "design/signal/minimum_phase.h"
#include "design/signal/spectrum.h"

// Of lag 0. Lags that were rounded to three digits still have a factor this near.
static const double TOLERANCE = 2e-3;

typedef struct {
  const double *lags; // lag 0 is at most 1
  int count;
  double *taps, miss; // the best so far, and its largest error in a lag
} search;

// Scales `taps` to lag 0, and keeps them if they come nearest to the other lags.
static void consider(search *found, double *taps) {
  int count = found->count;
  rd_scale(taps, sqrt(found->lags[0]) / rd_length(taps, count), count);
  rd_polynomial reversed = rd_polynomial_new(count);
  for (int n = 0; n < count; n++) reversed.values[n] = taps[count - 1 - n];
  double *errors =
      rd_convolve((rd_polynomial){.count = count, .values = taps}, reversed).values + count - 1;
  rd_add_scaled(errors, -1, found->lags, count);
  double miss = rd_largest(errors, count);
  if (!(miss < found->miss)) return;
  found->miss = miss;
  rd_swap(found->taps, taps, count);
}

// R(z), or -z R'(z), on the circle of radius exp(offset).
static rd_complex *on_circle(const search *found, rd_real_fft *plan, int size, double offset,
                             bool is_slope) {
  rd_complex *bins = RD_NEW(rd_complex, size / 2.0 + 1);
  rd_mark mark = rd_arena_mark();
  double *terms = RD_NEW(double, size);
  for (int n = 1 - found->count; n < found->count; n++)
    terms[(n + size) % size] = found->lags[n < 0 ? -n : n] * exp(-offset * n) * (is_slope ? n : 1);
  rd_real_fft_forward(plan, terms, size, bins);
  rd_release(mark);
  return bins;
}

// Takes the zeros within `offset` of the unit circle to lie on it. The derivative of the logarithm
// needs no unwrapping.
static void try_circle(search *found, rd_real_fft *plan, int size, double offset) {
  rd_mark mark = rd_arena_mark();
  rd_complex *bins = on_circle(found, plan, size, offset, false);
  const rd_complex *slopes = on_circle(found, plan, size, offset, true);
  for (int k = 0; k <= size / 2; k++) bins[k] = rd_cdiv(slopes[k], bins[k]);
  double *series = RD_NEW(double, size);
  rd_real_fft_inverse(plan, bins, series);
  series[0] = 0;
  for (int n = 1; n < size / 2; n++)
    series[n] = (series[n] - series[size - n] * exp(-2 * offset * n)) / (2 * n);
  rd_real_fft_forward(plan, series, size / 2, bins);
  rd_exponentiate(bins, size / 2 + 1);
  rd_real_fft_inverse(plan, bins, series);
  for (int n = 0; n < found->count; n++) series[n] *= exp(offset * n);
  consider(found, series);
  rd_release(mark);
}

double *rd_checked_spectral_factor(const double *lags, int count) {
  // Aliasing falls as exp(-offset * size). Past the widest offset, rounding takes the last taps.
  const double least_decay = 32, widest = 8.0 / count, exact = 1e-13;
  double *scaled = RD_COPY(double, lags, count), peak = rd_normalize_peak(scaled, count);
  if (peak == 0) return scaled;
  search found = {.lags = scaled, .count = count, .taps = RD_NEW(double, count), .miss = 1};
  consider(&found, rd_spectral_factor(scaled, count));

  int size = rd_power_of_two(fmax(16.0 * count, 1 << 17));
  rd_real_fft *plan = rd_real_fft_new(size);
  // Rounding spreads a repeated zero into a ring, which only a wider circle holds.
  for (double offset = least_decay / size; offset <= widest && found.miss > exact; offset *= 4)
    try_circle(&found, plan, size, offset);
  if (found.miss > TOLERANCE) {
    const rd_complex *power = on_circle(&found, plan, size, 0, false);
    bool is_negative = false;
    for (int k = 0; k <= size / 2; k++) is_negative |= creal(power[k]) < -exact * count;
    rd_fail(RD_NO_SOLUTION,
            "autocorrelation must have a spectrum that is %s, but the nearest factor misses a lag "
            "by %g; raise lag 0, which is %g",
            is_negative ? "nowhere negative" : "less deeply notched", found.miss * peak, lags[0]);
  }
  rd_scale(found.taps, sqrt(peak), count);
  return found.taps;
}
