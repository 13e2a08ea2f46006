// A fit beside its measurement.
#pragma once

#include "design/filters/measured/measurement.h"
#include "design/linalg/matrix.h"

// The response of one row of b0, b1, b2, a0, a1, a2, where 1/z is `delay`.
rd_complex rd_biquad_response(const double *row, rd_complex delay);

enum { RD_COMPARED_POINTS = 1024 };

typedef struct {
  double *frequencies, *target_db, *fitted_db; // at even steps over the band
  double error_db, phase_error; // weighted RMS; the second only if the phase is fitted
} rd_comparison;

// Of the product of the rows, or of their sum. `delay` is in samples, and comes on top of the
// measurement's bulk delay.
rd_comparison rd_compare_fit(const rd_measurement *measured, rd_matrix rows, bool is_sum,
                             double delay);
