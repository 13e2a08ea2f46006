// Measuring a system with an exponential sine sweep. Each harmonic of such a sweep is the sweep
// itself, earlier, so that distortion comes out of the deconvolution ahead of the response.
#pragma once

#include "design/signal/curve.h"

typedef struct {
  double sample_rate, duration, low, high;
  int count;             // of samples: the sweep, and then silence
  const double *samples; // NULL for a sweep that is yet to be made
} rd_sine_sweep;

// Makes the samples, with this peak.
rd_sine_sweep rd_make_sine_sweep(rd_sine_sweep sweep, double amplitude);

typedef struct {
  int count;
  double *impulse;       // from RD_SWEEP_LEAD before the arrival
  double delay;          // of the arrival, in seconds
  double noise_floor_db; // the RMS of the noise in `impulse`, against its peak
  // At rising frequencies in Hz across the band: the level, and that of the noise in it.
  int points;
  double *frequencies, *levels, *noise_levels;
} rd_sweep_response;

#define RD_SWEEP_LEAD 0.02

// Keeps up to `seconds` after the arrival. Fails for a recording that is silent, clipped, cut short
// or of something else, and warns of one that is noisy.
rd_sweep_response rd_deconvolve_sweep(rd_sine_sweep sweep, const double *recording, int count,
                                      double seconds);

// From the levels, but not the impulse. `own` is in dB, against the log of radians a second.
void rd_take_out_microphone(rd_sweep_response response, rd_curve own);
