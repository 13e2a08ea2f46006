// The bulk delay in a measured phase.
#pragma once

#include "design/core/core.h"

// Takes a bulk delay out of `phases` and unwraps what is left, in place. Gives the delay in
// samples.
double rd_remove_delay(const double *omegas, double *phases, int count);
