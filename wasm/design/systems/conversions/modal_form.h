// Partial fractions as the modes of a modal model.
#pragma once

#include "design/systems/forms/system.h"

// An analog system is sampled at `sample_rate`, by impulse invariance.
rd_system *rd_modal_of(const rd_system *system, double sample_rate);
