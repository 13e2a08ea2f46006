#include "design/signal/spectrum.h"

#include "design/core/arena.h"
#include "design/linalg/vector.h"
#include "design/signal/fft.h"

// Gaussian gridding: with this padding, a kernel of this variance and reach (in bins) leaves both
// its truncation and its aliasing near 1e-13.
enum { PADDING = 4, REACH = 14 };
static const double VARIANCE = 3;

rd_complex rd_phasor(double angle) {
  return rd_cmplx(cos(angle), sin(angle));
}

double rd_wrap_phase(double angle) {
  return angle - RD_TWO_PI * rint(angle / RD_TWO_PI);
}

void rd_exponentiate(rd_complex *bins, int count) {
  for (int k = 0; k < count; k++) bins[k] = exp(creal(bins[k])) * rd_phasor(cimag(bins[k]));
}

double rd_normalize_peak(double *values, int count) {
  double peak = rd_largest(values, count);
  for (int n = 0; n < count && peak > 0; n++) values[n] /= peak;
  return peak;
}

double *rd_power_spectrum(const double *samples, int count, int size) {
  double *power = RD_NEW(double, size / 2.0 + 1);
  rd_mark mark = rd_arena_mark();
  rd_complex *bins = RD_NEW(rd_complex, size / 2.0 + 1);
  rd_real_fft_forward(rd_real_fft_new(size), samples, count, bins);
  for (int k = 0; k <= size / 2; k++) power[k] = rd_norm(bins[k]);
  rd_release(mark);
  return power;
}

rd_complex *rd_spectrum_at(const double *samples, int count, const double *omegas, int points) {
  rd_complex *spectrum = RD_NEW(rd_complex, points);
  rd_mark mark = rd_arena_mark();
  int size = rd_fft_size(PADDING * ((double)count + REACH));
  // Smoothing the bins will taper the signal, so the taper is undone beforehand.
  double *boosted = RD_NEW(double, count);
  for (int n = 0; n < count; n++) {
    double time = RD_TWO_PI * n / size;
    boosted[n] = samples[n] * exp(VARIANCE * time * time / 2) / sqrt(RD_TWO_PI * VARIANCE);
  }
  rd_complex *bins = RD_NEW(rd_complex, size / 2.0 + 1);
  rd_real_fft_forward(rd_real_fft_new(size), boosted, count, bins);

  double curvature = exp(-1 / VARIANCE);
  for (int i = 0; i < points; i++) {
    double position = rd_clamp(omegas[i], 0, RD_PI) * size / RD_TWO_PI;
    int first = (int)position - REACH + 1;
    double distance = position - first;
    double kernel = exp(-distance * distance / (2 * VARIANCE));
    double ratio = exp((distance - 0.5) / VARIANCE);
    for (int k = first; k < first + 2 * REACH; k++) {
      spectrum[i] += kernel * (k < 0          ? conj(bins[-k])
                               : k > size / 2 ? conj(bins[size - k])
                                              : bins[k]);
      kernel *= ratio;
      ratio *= curvature;
    }
  }
  rd_release(mark);
  return spectrum;
}
