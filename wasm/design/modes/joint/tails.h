// Keeps the slow modes of a fit from ringing on for longer than the recording gives reason to.
#pragma once

#include "design/modes/joint/fit.h"

// Bounds the decay of each mode by that of the partial which it is a part of. The amplitudes are
// left to be solved again.
void rd_bound_tails(rd_fit *fit);
