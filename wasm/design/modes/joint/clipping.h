// Samples at the clipping level only say that the sound was no quieter.
#pragma once

#include "design/modes/joint/fit.h"

// Guesses those samples from the modes, and refits, in turn, so that distortion is not taken for
// modes.
void rd_undo_clipping(rd_fit *fit, double clipping);
