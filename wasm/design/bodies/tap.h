// The response of a body, cut out of a recording.
#pragma once

#include "design/core/core.h"

// A body's response from its onset until it sinks into the noise.
typedef struct {
  double *samples;
  int count;
  double sample_rate;
  double noise_energy; // within those samples
} rd_tap;

// Goes back from a loud sample to where the sound rose out of the background. The peak is 1.
int rd_start_of_rise(const double *samples, int loud, double sample_rate);

// Copies that part of `samples`, without any offset that the noise has.
rd_tap rd_tap_before_noise(const double *samples, int count, double sample_rate);

// Another with the same magnitude spectrum, and its energy as early as can be.
rd_tap rd_minimum_phase_tap(rd_tap tap);

// The factor at which a string is about as loud through the body as without it.
double rd_playing_gain(const rd_tap *tap);
