// What other subjects need of the joint fit, on one channel.
#pragma once

#include "design/modes/sound/synthesis.h"

// The least-squares fit of up to `max_modes` modes, by rising frequency, to a signal that starts at
// its onset. There are fewer, or none, when the rest is noise. Reports no progress and no warnings.
rd_modes rd_fit_modes(const double *samples, int length, double sample_rate, int max_modes);

// The joint least-squares amplitudes of `count` decaying poles.
rd_complex *rd_solve_amplitudes(const double *samples, int length, const rd_complex *poles,
                                int count);
