// Linear prediction by the autocorrelation method, on a plain or a warped frequency axis.
//
//   double *lags = rd_autocorrelation(samples, count, order, warp);
//   double gain = sqrt(rd_levinson(lags, order, a, NULL));
//
// gain / A(z) then has the signal's spectral envelope, and its impulse response has the signal's
// energy. With a `warp` other than 0 (see warp.h) both hold on the warped axis: unwarp the filter
// with -warp, or run it with an allpass in place of each delay.
#pragma once

#include "design/core/core.h"

// Lags 0 to `order`: sums of products, not divided by the count.
double *rd_autocorrelation(const double *samples, int count, int order, double warp);

// The same from a squared magnitude at `bins` even steps from dc to Nyquist, both included.
double *rd_power_autocorrelation(const double *power, int bins, int order, double warp);

// Writes order + 1 coefficients to `a`, the first being 1, and `order` reflection coefficients
// unless that is NULL. Returns the energy of the prediction error. A(z) is always minimum phase:
// once the signal is predicted to rounding error, or if it is silent, the rest are zero.
double rd_levinson(const double *lags, int order, double *a, double *reflections);
