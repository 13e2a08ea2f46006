// From a recording as it comes to its modes, with progress and warnings.
#pragma once

#include "design/modes/estimators.h"
#include "design/modes/modes.h"

typedef struct {
  int max_modes;
  bool is_flat;
  rd_estimator *estimator; // NULL for the joint fit
} rd_analysis_options;

typedef struct {
  rd_modes modes;
  int onset, end; // the samples of the strike
} rd_analysis;

// The recording has a peak of 1, and is overwritten.
rd_analysis rd_analyse(const rd_recording *recording, const rd_analysis_options *options);
