// Changes to the structure of a cascade, from which the search makes its starting points.
#pragma once

#include "design/filters/cascade/cascade.h"

// Appends a section whose zeros mirror its poles. With no `signs` it does nothing at all.
double *rd_append_section(rd_biquads *cascade, double centre, double damping, int signs);

// Appends the peak or dip of this damping that best matches the `errors` in level, and lowers the
// cost by what it should gain. If `allows_asymmetry`, the peak may have a dip at its side.
void rd_append_peak(const rd_fit_grid *grid, const double *errors, double damping,
                    bool allows_asymmetry, rd_biquads *cascade);

// Removes the numerator and the denominator that come `rank`th nearest to cancelling.
void rd_remove_section(rd_biquads *cascade, int rank);

// Pairs each real root with its neighbour. The response stays as it is, but two roots can only turn
// complex, or be removed together, if they share a quadratic.
void rd_regroup_real_roots(rd_biquads *cascade);
