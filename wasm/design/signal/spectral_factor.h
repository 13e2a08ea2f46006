// The minimum-phase factor of an autocorrelation, checked against it.
#pragma once

// The `count` taps that have lags 0 to count - 1. Fails with NO_SOLUTION if it finds none.
double *rd_checked_spectral_factor(const double *lags, int count);
