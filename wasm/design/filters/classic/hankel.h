// Optimal Hankel-norm approximation of an impulse response, by the Caratheodory-Fejer method.
#pragma once

#include "design/filters/classic/ratio.h"

// The filter is stable without being forced to be. With nb at least na - 1, the first nb - na + 1
// samples are matched exactly, and no filter of its order has a smaller Hankel norm of the error in
// the rest. With fewer zeros the numerator is a least-squares fit.
rd_ratio rd_hankel_fit(const double *samples, int count, int nb, int na);
