// Digital systems run in time.
#pragma once

#include "design/systems/forms/system.h"

// Of one input and one output.
double *rd_impulse_response(const rd_system *system, int length);
// Runs samples through a digital section in place, from rest.
void rd_filter_section(rd_section section, double *samples, int count);

// Writes one sample's output and advances the state. `scratch` is as long as the state.
void rd_step(const rd_system *ss, double *state, const double *input, double *output,
             double *scratch);
