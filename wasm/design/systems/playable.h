// A digital system in the form that the filter processor plays.
#pragma once

#include "common/specs.h"
#include "design/systems/forms/system.h"

// Fails with UNSTABLE if it would grow.
rd_filter_spec rd_playable(const rd_system *system);
