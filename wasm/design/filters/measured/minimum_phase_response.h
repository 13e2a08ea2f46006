// A whole minimum-phase spectrum from sparse levels.
#pragma once

#include "design/filters/measured/measurement.h"

typedef struct {
  double sample_rate;
  int fft_size;     // 0 to grow it until the aliasing is small
  bool is_spline;   // or else straight between the points
  bool keeps_slope; // out to dc and to Nyquist; or else flat there
} rd_completion_options;

typedef struct {
  int bins; // from dc to Nyquist
  double *frequencies, *levels, *phases;
  rd_complex *spectrum;
  double time_aliasing, cepstral_aliasing; // see rd_outer_share
} rd_completed_spectrum;

rd_completed_spectrum rd_minimum_phase_response(rd_level_points given,
                                                const rd_completion_options *options);
