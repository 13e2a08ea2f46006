// From a recording as it comes to its modes, with progress and warnings.
#pragma once

#include "design/modes/modes.h"
#include "design/modes/recording.h"

typedef struct {
  int max_modes;
  bool is_flat;
  const char *method;
} rd_analysis_options;

typedef struct {
  rd_modes modes;
  int onset, end; // the samples of the strike
} rd_analysis;

// The recording has a peak of 1, and is overwritten.
rd_analysis rd_analyse(const rd_recording *recording, const rd_analysis_options *options);
