// Chooses the modes to take out of a body. Amplitudes are those at the first sample of the tap.
#pragma once

#include "design/bodies/tap.h"
#include "design/modes/sound/synthesis.h"

typedef struct {
  const rd_modes *given; // poles to take in place of a search, or NULL
  int max_modes;
  bool in_pairs;    // as the sections of a fourth-order bank
  double skip;      // seconds until measuring starts; negative to choose
  double isolation; // that the resonators will have, whose gain limits their number
} rd_mode_choice;

// Given modes keep their order, and pairs come section by section. Otherwise they are those that
// ring longest, by rising frequency.
rd_modes rd_choose_body_modes(const rd_tap *tap, const rd_mode_choice *choice);
