// What a fit has left unexplained: its energy, its noise, and the poles that might explain more.
#pragma once

#include "design/modes/fit.h"

// A power spectrum in bands that widen with frequency. Band i lies from edges[i] to edges[i + 1].
enum { RD_MAX_BANDS = 96 };
typedef struct {
  int count;
  double edges[RD_MAX_BANDS + 1], levels[RD_MAX_BANDS];
} rd_bands;

// The steady noise under a recording, summed over channels, as a variance: the median of each band
// in its later half, which tones do not move.
rd_bands rd_noise_floor(const rd_recording *recording);

// The mean level under the resonance curve of a pole.
double rd_level_around(const rd_bands *bands, rd_complex pole);

typedef struct {
  rd_complex pole;
  double gain; // the energy that it would explain alone
} rd_candidate;

typedef struct {
  double energy; // under the metric, as is the noise
  rd_bands noise;
  int count;
  rd_candidate *candidates; // best first
} rd_survey;

// Looks for up to `wanted` candidates that stand out of the noise. Overwrites `residual`.
rd_survey rd_survey_residual(const rd_fit *fit, rd_recording residual, int wanted);

// The most that a mode at this pole could explain by chance.
double rd_chance_gain(const rd_fit *fit, const rd_bands *noise, rd_complex pole);
