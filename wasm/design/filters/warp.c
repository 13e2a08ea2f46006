#include "design/filters/warp.h"

#include "design/core/fft.h"
#include "design/filters/spectrum.h"
#include "design/linalg/vector.h"

static double arctangent_law(double slope, double sample_rate) {
  return sqrt(2 / RD_PI * atan(slope * sample_rate / 1000));
}

double rd_bark_warp(double sample_rate) {
  return 1.0674 * arctangent_law(0.06583, sample_rate) - 0.1916;
}

static double erb_warp(double sample_rate) {
  return 0.7446 * arctangent_law(0.1418, sample_rate) + 0.03237;
}

double rd_get_warp(const rd_value *args) {
  double sample_rate = rd_get_number(args, "sampleRate");
  if (rd_get_is(args, "scale", "bark")) return rd_bark_warp(sample_rate);
  return rd_get_is(args, "scale", "erb") ? erb_warp(sample_rate) : rd_get_number(args, "warp");
}

double rd_warp_frequency(double omega, double warp) {
  return omega + 2 * atan(warp * sin(omega) / (1 - warp * cos(omega)));
}

double rd_warp_slope(double omega, double warp) {
  return (1 - warp * warp) / (1 + warp * warp - 2 * warp * cos(omega));
}

// Horner's rule in (warp + 1/z) / (1 + warp/z), with the denominators cleared as they arise.
static void warp_polynomial(double *coefficients, int order, double warp) {
  rd_mark mark = rd_arena_mark();
  double *sum = RD_NEW(double, order + 1);
  double *cleared = RD_NEW(double, order + 1);
  sum[0] = coefficients[order];
  cleared[0] = 1;
  for (int done = 1; done <= order; done++) {
    for (int n = done; n >= 0; n--) {
      if (n > 0) cleared[n] += warp * cleared[n - 1];
      sum[n] = warp * sum[n] + (n > 0 ? sum[n - 1] : 0) + coefficients[order - done] * cleared[n];
    }
  }
  for (int n = 0; n <= order; n++) coefficients[n] = sum[n];
  rd_release(mark);
}

const rd_system *rd_warp_system(const rd_system *system, double warp) {
  const rd_system *source = system->kind == RD_TF ? system : rd_convert(system, RD_SOS);
  rd_system *warped = rd_system_new(source->kind, source->sample_rate, source->section_count);
  for (int i = 0; i < source->section_count; i++) {
    rd_polynomial given[] = {rd_trim_trailing(source->sections[i].b),
                             rd_trim_trailing(source->sections[i].a)};
    int order = rd_max(given[0].count, given[1].count) - 1;
    if (order > RD_MAX_ORDER) {
      rd_fail(RD_LIMIT_EXCEEDED,
              "system must have an order of at most %d, but has %d; warpSignal takes an FIR "
              "filter's taps",
              RD_MAX_ORDER, order);
    }
    rd_polynomial parts[2];
    for (int k = 0; k < 2; k++) {
      parts[k] = rd_polynomial_new(source->kind == RD_TF ? order + 1 : 3);
      rd_add_scaled(parts[k].values, 1, given[k].values, given[k].count);
      warp_polynomial(parts[k].values, order, warp);
    }
    double lead = parts[1].values[0];
    if (lead == 0)
      rd_fail(RD_NO_SOLUTION, "a warp of %g takes the pole at %g to infinity", warp, 1 / warp);
    for (int k = 0; k < 2; k++) rd_scale(parts[k].values, 1 / lead, parts[k].count);
    parts[1].values[0] = 1;
    warped->sections[i] = (rd_section){parts[0], parts[1]};
  }
  return rd_convert(warped, system->kind);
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
