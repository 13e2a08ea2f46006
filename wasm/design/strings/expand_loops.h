// Delay-loop expansion: replaces each nearly harmonic series of a modal model by one filtered loop.
#pragma once

#include "design/strings/note.h"

typedef struct {
  double cents;     // how far a loop may put a mode from its frequency
  double t60_error; // and from its t60, as a fraction
  int min_modes;    // that a loop must replace
  int max_loops;
} rd_loop_expansion_options;

typedef struct {
  rd_fitted_note note;
  int mode_count;
  int modes[RD_MAX_PARTIALS]; // the indices of those that it replaces
} rd_expanded_loop;

// `loops` has room for `max_loops`. Gives the number found.
int rd_expand_delay_loops(const rd_modal_spec *model, const rd_loop_expansion_options *options,
                          rd_expanded_loop *loops);
