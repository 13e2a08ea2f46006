// The states that a blow leaves in a model's modes.
#pragma once

#include "dsp/modal/ringing.h"

// Natural logarithms of gains at evenly spaced logarithms of frequency, which change a tone.
typedef struct {
  const float *log_gains;
  int count;                     // 2 or more
  float log_lowest, log_spacing; // the first of them in Hz
} rd_tone_curve;

// Sets the states and the floor, for the tuning that is wanted. The mallet stays on for the `rise`
// of the shape. Returns whether every mode lies below Nyquist; any other is left out.
bool rd_strike_modes(rd_ringing *set, double velocity);

// Applies a curve to the states. Fitted modes cancel each other until the sound begins, which gains
// that differ would undo with a click. So `onset` gets the states that bring back the sound as it
// was before the curve, and before a tilt by `brightness` and `scale`. Returns whether it has any.
bool rd_strike_colour(rd_ringing *set, const rd_tone_curve *curve, float brightness, float scale,
                      c32x4 *onset);
