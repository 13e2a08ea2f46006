// A bow pulls its tone flat, by more the harder it has to grip. A player makes up for that by ear,
// and so does this, by raising every mode for as long as the bow is down. It listens to the turns
// of the mode that the bow aims at, which follows the tone even where an overtone has taken over.
#pragma once

#include "dsp/modal/modes/mode_states.h"

// A zeroed one leaves the tone as it comes. Frequencies are in cycles a sample, before tuning.
typedef struct {
  double goal;
  double heard;     // on the mean of the last few blocks
  float sharpening; // the share by which every frequency is raised
  double phase;     // of the mode at the end of the last block, in turns from 0 to 1
} rd_intonation;

// For a bow that aims at a mode of `frequency`, to play `pitch`.
rd_intonation rd_intonation_of(double frequency, double pitch);

// After each block, in which the mode's state has passed phase 0 `turns` times.
void rd_intonation_correct(rd_intonation *intonation, const rd_mode_states *set, int mode,
                           int turns, double age);
