// Fits to a squared magnitude. The results are stable and minimum phase.
#pragma once

#include "design/filters/classic/ratio.h"

// Kopec's method, on `bins` even steps from dc to Nyquist: linear prediction gives the poles, and
// linear prediction of the inverse of what they leave gives the zeros.
rd_ratio rd_kopec(const double *power, int bins, int nb, int na);

// Minimizes the largest weight * |power - |B/A|^2| over `count` frequencies in radians a sample.
// NULL `weights` are all 1.
rd_ratio rd_chebyshev_power_fit(const double *power, const double *omegas, const double *weights,
                                int count, int nb, int na);
