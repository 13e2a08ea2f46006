// Fits to the `count` samples of an impulse response. The results may be unstable: see
// rd_stabilize.
#pragma once

#include "design/filters/classic/ratio.h"

// Prony's method: the poles that best predict the samples after the first nb + 1, and the numerator
// that matches those exactly. With count = nb + na + 1 this is the Pade approximant.
rd_ratio rd_prony(const double *samples, int count, int nb, int na);

// The numerator that matches the first nb + 1 samples exactly, for a given denominator.
rd_ratio rd_match_numerator(const double *samples, int count, int nb, rd_polynomial a);

// The numerator with the least squared error over all the samples (Shanks' method).
rd_ratio rd_fit_numerator(const double *samples, int count, int nb, rd_polynomial a);

// Iterates from Prony's fit towards the least squared error, and returns the pass that comes
// closest. `samples` is the response to `input`, or to an impulse if that is NULL.
rd_ratio rd_steiglitz_mcbride(const double *samples, const double *input, int count, int nb, int na,
                              int iterations);
