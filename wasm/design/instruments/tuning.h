// The frequency that a note sounds at, once it is known within a quarter tone. The note starts at
// its onset, and all its channels count. Frequencies are in Hz.
#pragma once

#include "design/modes/sound/recording.h"

double rd_tuning_of_partial(const rd_recording *note, double frequency);

// For a note whose partials are nearly harmonic.
double rd_tuning_of_series(const rd_recording *note, double fundamental);
