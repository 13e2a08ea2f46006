// Group delay from the derivative of the response, never from differences of its phase.
#pragma once

#include "design/systems/forms/system.h"

// In seconds, at frequencies in Hz.
double *rd_group_delay(const rd_system *system, const double *frequencies, int count);
