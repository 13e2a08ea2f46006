// The amplitude and phase of one partial, followed through time in overlapping Hann frames.
#pragma once

#include "design/core/call.h"

// Refines a pole by straight lines through the level and the phase of its track.
rd_complex rd_pole_of_track(const double *samples, int count, double sample_rate, rd_complex pole);

// Subtracts whatever sounds at `angle`, however its level and phase wander. The start of the signal
// is spared, since the damped modes there are not the partial's.
void rd_subtract_track(double *samples, int count, double sample_rate, double angle);
