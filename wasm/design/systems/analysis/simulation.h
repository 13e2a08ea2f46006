// State space, step by step. Both refuse what would take too long or too much memory.
#pragma once

#include "design/systems/forms/system.h"

// D, C B, C A B, ...: `count` matrices the size of D, one below another.
rd_matrix rd_markov_parameters(const rd_system *ss, int count);

typedef struct {
  rd_channels inputs;
  rd_matrix outputs; // a row each
  double *state;
  int done; // samples
} rd_simulation;

// Stands at the first sample. A NULL `state` is rest.
rd_simulation rd_start_simulation(const rd_system *ss, rd_channels inputs, const double *state,
                                  int state_count);
// Runs `count` samples more. The system may change between calls, but not its shape.
void rd_simulate(rd_simulation *run, const rd_system *ss, int count);
