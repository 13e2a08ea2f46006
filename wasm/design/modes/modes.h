// Sums of decaying sinusoids: what other subjects need of modal analysis.
//
// A mode is Re(amplitude * exp(pole * n)) at sample n. Its pole is -decay + j angle, both a sample:
// t60 = RD_LN_1000 / (decay * sample_rate) and frequency = angle * sample_rate / RD_TWO_PI.
#pragma once

#include "design/modes/recording.h"

typedef struct {
  int count, channels;
  rd_complex *poles;
  rd_complex *amplitudes; // `channels` values for one mode after another
} rd_modes;

// The least-squares fit of up to `max_modes` modes, by rising frequency, to a signal that starts at
// its onset. There are fewer, or none, when the rest is noise. Reports no progress and no warnings.
rd_modes rd_fit_modes(const double *samples, int length, double sample_rate, int max_modes);

// The joint least-squares amplitudes of `count` decaying poles.
rd_complex *rd_solve_amplitudes(const double *samples, int length, const rd_complex *poles,
                                int count);

// Adds `gain` times one channel of the modes to `length` samples.
void rd_add_modes(const rd_modes *modes, int channel, double gain, double *samples, int length);
