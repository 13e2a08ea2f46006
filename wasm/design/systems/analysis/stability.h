// Whether a system decays, rings for ever or grows.
#pragma once

#include "design/systems/forms/system.h"

// Marginal means lossless: poles on the boundary, to rounding error, but none coupled to its twin.
// `worst` gets the pole that decides a verdict other than stable.
typedef enum { RD_IS_STABLE, RD_IS_MARGINAL, RD_IS_UNSTABLE } rd_verdict;
rd_verdict rd_stability(const rd_system *system, rd_complex *worst);

// Fails with UNSTABLE, naming the pole, unless it is stable or marginal.
void rd_require_stable(const rd_system *system);
