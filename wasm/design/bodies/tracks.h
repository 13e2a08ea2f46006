// Sinusoidal track removal.
#pragma once

// Follows the amplitude and phase at `angle` through overlapping Hann frames, and subtracts what it
// finds, however it wanders. The start is spared, since the damped modes there are not the track's.
void rd_subtract_track(double *samples, int count, double sample_rate, double angle);
