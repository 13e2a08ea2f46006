// A recording of a strike, as it comes, to a modal model and what that leaves.
#pragma once

#include "design/modes/analysis.h"
#include "design/signal/excitations/excitation.h"

typedef struct {
  rd_modes modes; // at the recording's level
  rd_excitation_spec attack;
  int onset;
  rd_recording residual; // without the attack taken off
  double error_db;
  rd_metric metric;
} rd_strike_fit;

// Fails the call if every channel is constant.
void rd_require_sound(rd_channels sound);

rd_strike_fit rd_fit_strike(rd_channels sound, double sample_rate,
                            const rd_analysis_options *options, rd_excitation_form attack);
