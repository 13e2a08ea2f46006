// Whether a system decays, rings for ever or grows.
#pragma once

#include "design/systems/forms/system.h"

// Marginal means lossless: poles on the boundary, to rounding error, but none coupled to its twin.
// Fails with NO_SOLUTION if the coefficients of a digital polynomial cannot tell.
typedef enum { RD_IS_STABLE, RD_IS_MARGINAL, RD_IS_UNSTABLE } rd_verdict;
rd_verdict rd_stability(const rd_system *system);

// Fails with UNSTABLE unless it is stable or marginal with its poles where they are found.
void rd_require_stable(const rd_system *system);
