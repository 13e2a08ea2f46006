// Frequency warping by a first-order allpass: the warped unit delay is (1/z - warp) / (1 - warp/z).
// `warp` lies strictly between -1 and 1. A positive one stretches the low frequencies, and its
// negative undoes it. Gains are kept: a warped response is the old one on another axis.
#pragma once

#include "design/core/core.h"

// The coefficients that come closest to the Bark and the ERB scale (Smith and Abel, 1999).
double rd_bark_warp(double sample_rate);
double rd_erb_warp(double sample_rate);

// Where a frequency, in radians a sample, goes; and how much the axis is stretched there.
double rd_warp_frequency(double omega, double warp);
double rd_warp_slope(double omega, double warp);

// The samples after which a warped signal has died away. A double, since it may be huge.
double rd_warped_length(int count, double warp);

// The first `length` samples of the warped signal.
double *rd_warp_signal(const double *samples, int count, double warp, int length);
