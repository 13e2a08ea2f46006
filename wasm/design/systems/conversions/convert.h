// Any kind to any other. Roots, state space and partial fractions are the hubs, so that only a
// transfer function asked for by name is ever multiplied out.
#pragma once

#include "design/systems/forms/system.h"

// A system that is of that kind already comes back as it is. Otherwise each denominator leads with
// 1, and a cascade is paired, ordered and scaled for low noise. A modal model needs a digital
// system.
const rd_system *rd_convert(const rd_system *system, rd_kind kind);

// A new zpk system, whose gain may have an exponent.
rd_system *rd_factor(const rd_system *system);
