// The kinds that give their roots directly. Each result is a new zpk system, whose gain may have an
// exponent. For any kind, see rd_factor in convert.h.
#pragma once

#include "design/systems/forms/system.h"

// Of a tf, an sos or a zpk.
rd_system *rd_factor_product(const rd_system *system);
// Of one input and one output.
rd_system *rd_factor_state_space(const rd_system *ss);
