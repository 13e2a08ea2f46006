// The part of the reply that fitResponse and fitParallel share.
#pragma once

#include "design/filters/measurement.h"
#include "design/linalg/polynomial.h"

// The response of one row of b0, b1, b2, a0, a1, a2, where 1/z is `delay`.
rd_complex rd_biquad_response(const double *row, rd_complex delay);

// Compares the product of the rows (or their sum) with the measurement. `delay` is in samples, and
// comes on top of the measurement's bulk delay. Puts every field of the result but `system`.
void rd_put_fit_report(const rd_measurement *measured, rd_matrix rows, bool is_sum, double delay,
                       double enough_db);

// The RMS level error that the report would give for a cascade.
double rd_fit_error_db(const rd_measurement *measured, rd_matrix rows);
