// Sums of decaying sinusoids.
//
// A mode is Re(amplitude * exp(pole * n)) at sample n. Its pole is -decay + j angle, both a sample:
// t60 = RD_LN_1000 / (decay * sample_rate) and frequency = angle * sample_rate / RD_TWO_PI.
#pragma once

#include "design/core/core.h"

typedef struct {
  int count, channels;
  rd_complex *poles;
  rd_complex *amplitudes; // `channels` values for one mode after another
} rd_modes;

// All zeros.
rd_modes rd_modes_new(int count, int channels);

// Adds `gain` times one channel of the modes to `length` samples.
void rd_add_modes(const rd_modes *modes, int channel, double gain, double *samples, int length);
