// Ways to measure the resonances of a body, other than the joint fit of design/modes/.
#pragma once

#include "design/modes/modes.h"

typedef enum {
  RD_BY_PEAKS,     // the places and half-power widths of the tallest spectral peaks
  RD_BY_INVFREQZ,  // a two-pole equation-error fit, weighted to each of those peaks
  RD_BY_DECAY,     // straight lines through the level and phase of each peak's track
  RD_BY_PREDICTION // the roots of a Bark-warped linear predictor
} rd_estimator;

// About `wanted` poles, without amplitudes. Some may be unfit for use, even unstable or NaN.
rd_modes rd_estimate_poles(const double *samples, int count, double sample_rate, int wanted,
                           rd_estimator estimator);
