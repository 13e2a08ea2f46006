#include "design/signal/warp.h"

#include "design/core/arena.h"
#include "design/signal/fft.h"
#include "design/signal/spectrum.h"

static double arctangent_law(double slope, double sample_rate) {
  return sqrt(2 / RD_PI * atan(slope * sample_rate / 1000));
}

double rd_bark_warp(double sample_rate) {
  return 1.0674 * arctangent_law(0.06583, sample_rate) - 0.1916;
}

double rd_erb_warp(double sample_rate) {
  return 0.7446 * arctangent_law(0.1418, sample_rate) + 0.03237;
}

double rd_warp_frequency(double omega, double warp) {
  return omega + 2 * atan(warp * sin(omega) / (1 - warp * cos(omega)));
}

double rd_warp_slope(double omega, double warp) {
  return (1 - warp * warp) / (1 + warp * warp - 2 * warp * cos(omega));
}

// The longest group delay of a chain of `count` allpasses, and a margin for its Airy-like tail.
double rd_warped_length(int count, double warp) {
  double stretch = (1 + fabs(warp)) / (1 - fabs(warp));
  return warp == 0 ? count : ceil(stretch * (count + 10 * pow(count, 1.0 / 3) + 8));
}

double *rd_warp_signal(const double *samples, int count, double warp, int length) {
  double *warped = RD_NEW(double, length);
  rd_mark mark = rd_arena_mark();
  int size = rd_fft_size(rd_warped_length(count, warp));
  int bins = size / 2 + 1;
  double *omegas = RD_NEW(double, bins);
  for (int k = 0; k < bins; k++) omegas[k] = rd_warp_frequency(RD_TWO_PI * k / size, -warp);
  rd_complex *spectrum = rd_spectrum_at(samples, count, omegas, bins);
  double *whole = RD_NEW(double, size);
  rd_real_fft_inverse(rd_real_fft_new(size), spectrum, whole);
  for (int n = 0; n < rd_min(length, size); n++) warped[n] = whole[n];
  rd_release(mark);
  return warped;
}
