// What the classic fits return: a numerator and a denominator in rising powers of 1/z.
#pragma once

#include "design/systems/forms/system.h"

typedef rd_section rd_ratio;

// Zeros, but for a[0] = 1. `nb` and `na` are orders, here and in every fit.
rd_ratio rd_ratio_new(int nb, int na);

// The first `count` samples of `input` through the filter. A NULL `input` is an impulse.
double *rd_ratio_filter(rd_ratio filter, const double *input, int count);

// Mirrors unstable poles in the unit circle (or, for falling powers of s, in the imaginary axis),
// in place, and keeps the magnitude response. Gives whether there were any.
bool rd_stabilize(rd_ratio filter, bool is_analog);

// Refuses `passes` least-squares solutions of this shape if they would take too long.
void rd_check_fit_size(double equations, int unknowns, int passes);
