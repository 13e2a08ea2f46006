// Partial fractions, from roots or from decoupled state space.
#pragma once

#include "design/systems/conversions/bank.h"

// Fails with NO_SOLUTION when the terms cancel so far that their sum is not the system.
rd_expansion rd_expand(const rd_system *system);
// One expansion for each output of a system with one input. All have the same poles.
rd_expansion *rd_expand_outputs(const rd_system *system);
