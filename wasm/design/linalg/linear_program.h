// Linear programs with few unknowns and many constraints.
#pragma once

#include "design/linalg/matrix.h"

// Minimizes the last entry of x, subject to constraints x <= limits and |x[j]| <= bounds[j]. If
// rounding or the limit on steps stops it early, x breaks some constraints: the caller must check.
void rd_minimize_last(rd_matrix constraints, const double *limits, const double *bounds, double *x);
