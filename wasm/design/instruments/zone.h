// One recording of an instrument as modes that pack small.
#pragma once

#include "design/instruments/rounding.h"
#include "design/modes/fit_modes.h"

typedef struct {
  rd_modes roundings[RD_ROUNDINGS]; // of the same modes, whose poles lie on a coarse grid
  int onset;
  double pitch;   // in Hz, or 0
  double gain_db; // of the modes over the recording
} rd_zone_fit;

typedef struct {
  int max_modes;
  rd_detectors detect;
  double loudness_db; // that the modes are brought to, as in loudness.h; NaN for the recording's
} rd_zone_options;

rd_zone_fit rd_fit_zone(rd_channels sound, double sample_rate, const rd_zone_options *options);

// What can be told of a recording without a fit.
typedef struct {
  double pitch, loudness_db;
} rd_zone_survey;

rd_zone_survey rd_survey_zone(rd_channels sound, double sample_rate, rd_detectors detect);

// The level in dB of the start of a note, in the bands of model_limits.h about `pitch`.
double *rd_zone_spectrum(const rd_modes *modes, double sample_rate, double pitch, int *count);
