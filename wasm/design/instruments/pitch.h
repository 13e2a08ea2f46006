// The pitch that is heard in a struck or plucked sound.
#pragma once

#include "design/modes/sound/recording.h"

// In Hz, or 0 if no tone stands out. The note starts at its onset.
double rd_pitch_of(const rd_recording *note);
