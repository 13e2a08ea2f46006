// A measured response, made ready for fitting: curves over the log of the frequency in radians a
// sample.
#pragma once

#include "design/filters/curve.h"

typedef struct {
  double sample_rate;
  double low, high; // the band to fit, on the axis of the curves
  rd_curve level;   // dB
  rd_curve weight;  // of the squared error; the largest in the band is near 1
  bool has_phase;   // whether the phase is to be fitted
  rd_curve phase;   // unwrapped, and without the bulk delay
  double delay;     // that bulk delay, in samples
} rd_measurement;

// Reads `response` (points, or an impulse response) and the options that fitResponse and
// fitParallel share. Warns of points beyond Nyquist.
rd_measurement rd_get_measurement(const rd_value *args);

// How many of the rising frequencies lie up to Nyquist: at least 2, or it fails. Warns of the rest.
int rd_count_to_nyquist(const double *frequencies, int count, double nyquist);

// `count` even steps over the band, both ends included.
double *rd_band_places(const rd_measurement *measured, int count);

// Takes a bulk delay out of `phases` and unwraps what is left, in place. Gives the delay in
// samples.
double rd_remove_delay(const double *omegas, double *phases, int count);
