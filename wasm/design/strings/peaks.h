// The spectral peaks of a recorded note.
#pragma once

#include "design/modes/sound/recording.h"
#include "design/strings/harmonics.h"

// Sets the peaks of `search` to those that stand out of the spectrum. They have no decay yet.
void rd_find_peaks(const rd_recording *note, rd_harmonic_search *search);
