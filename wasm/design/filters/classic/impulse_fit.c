#include "design/filters/classic/impulse_fit.h"
#include "design/core/arena.h"
#include "design/filters/classic/hankel.h"
#include "design/filters/classic/power_fit.h"
#include "design/filters/classic/prony.h"
#include "design/signal/fft.h"
#include "design/signal/prediction.h"
#include "design/signal/spectrum.h"

// Kopec's method inverts a spectrum, whose peaks then need a fine grid.
enum { KOPEC_PADDING = 4, LEAST_KOPEC_SIZE = 1 << 14 };

static rd_ratio by_method(const double *samples, int count, const rd_impulse_fit_options *options) {
  int nb = options->nb, na = options->na;
  switch (options->method) {
  case RD_IMPULSE_PRONY: return rd_prony(samples, count, nb, na);
  case RD_IMPULSE_PADE: return rd_prony(samples, nb + na + 1, nb, na);
  case RD_IMPULSE_HANKEL: return rd_hankel_fit(samples, count, nb, na);
  case RD_IMPULSE_KOPEC: {
    int size = rd_fft_size(fmax(KOPEC_PADDING * count, LEAST_KOPEC_SIZE));
    return rd_kopec(rd_power_spectrum(samples, count, size), size / 2 + 1, nb, na);
  }
  default: return rd_steiglitz_mcbride(samples, options->input, count, nb, na, options->iterations);
  }
}

rd_ratio rd_fit_impulse_response(const double *samples, int count,
                                 const rd_impulse_fit_options *options) {
  double *scaled = RD_COPY(double, samples, count);
  double peak = rd_normalize_peak(scaled, count);
  rd_ratio filter = by_method(scaled, count, options);
  rd_scale(filter.b.values, peak, filter.b.count);
  return filter;
}

rd_ratio rd_fit_all_pole(const double *samples, int count, int order, double warp,
                         double *reflections) {
  double *scaled = RD_COPY(double, samples, count);
  double peak = rd_normalize_peak(scaled, count);
  const double *lags = rd_autocorrelation(scaled, count, order, warp);
  rd_ratio filter = rd_ratio_new(0, order);
  filter.b.values[0] = peak * sqrt(rd_levinson(lags, order, filter.a.values, reflections));
  return filter;
}
