// How loud the notes of an instrument are, and how loud they would be if it were even.
#pragma once

#include "design/modes/sound/recording.h"

// A note's loudness is that of so many seconds from its onset.
#define RD_LOUDNESS_SECONDS 0.4

// The momentary loudness of ITU-R BS.1770, but for a constant, as the mean of the channels. The
// note starts at its onset.
double rd_loudness_db(const rd_recording *note);

typedef struct {
  int count;
  const double *notes; // rising
  const double *velocities, *loudness_db;
} rd_keyboard;

// The loudness for each recording at which takes are equal, and keys follow only the broad slope
// that the keyboard has at that velocity.
double *rd_even_loudness_db(const rd_keyboard *keyboard);
