#include "design/signal/prediction.h"

#include "design/core/arena.h"
#include "design/linalg/vector.h"
#include "design/signal/fft.h"
#include "design/signal/spectrum.h"
#include "design/signal/warp.h"

// A prediction error this far below the signal's energy is rounding noise.
static const double SMALLEST_ERROR = 1e-15;

// The trapezoid rule over the warped axis, which is exact for a smooth periodic function.
double *rd_power_autocorrelation(const double *power, int bins, int order, double warp) {
  double *lags = RD_NEW(double, order + 1);
  int last = bins - 1;
  for (int k = 0; k <= last; k++) {
    double omega = RD_PI * k / last;
    double share = (k == 0 || k == last ? 0.5 : 1) * rd_warp_slope(omega, warp) / last;
    rd_complex turn = rd_phasor(rd_warp_frequency(omega, warp));
    rd_complex term = power[k] * share;
    for (int lag = 0; lag <= order; lag++) {
      lags[lag] += creal(term);
      term = rd_cmul(term, turn);
    }
  }
  return lags;
}

double *rd_autocorrelation(const double *samples, int count, int order, double warp) {
  if (warp != 0) {
    int size = rd_fft_size(count + rd_warped_length(order + 1, warp));
    return rd_power_autocorrelation(rd_power_spectrum(samples, count, size), size / 2 + 1, order,
                                    warp);
  }
  double *lags = RD_NEW(double, order + 1);
  for (int n = 0; n < count; n++) {
    int reach = rd_min(order, count - 1 - n);
    rd_add_scaled(lags, samples[n], samples + n, reach + 1);
  }
  return lags;
}

double rd_levinson(const double *lags, int order, double *a, double *reflections) {
  a[0] = 1;
  double error = lags[0];
  bool exhausted = false;
  for (int m = 1; m <= order; m++) {
    double correlation = 0;
    for (int i = 0; i < m; i++) correlation += a[i] * lags[m - i];
    double reflection = -correlation / error;
    double next_error = error * (1 - reflection * reflection);
    exhausted |= !(next_error > SMALLEST_ERROR * lags[0]);
    if (exhausted)
      reflection = 0;
    else
      error = next_error;
    a[m] = reflection;
    for (int low = 1, high = m - 1; low <= high; low++, high--) {
      double from_low = a[low];
      double from_high = a[high];
      a[low] = from_low + reflection * from_high;
      a[high] = from_high + reflection * from_low;
    }
    if (reflections) reflections[m - 1] = reflection;
  }
  return error;
}
