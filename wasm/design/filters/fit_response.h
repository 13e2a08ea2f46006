// Filters that follow a measured response.
#pragma once

#include "design/filters/classic_fit.h"
#include "design/filters/measured/comparison.h"
#include "design/systems/forms/system.h"

typedef struct {
  const rd_system *system;
  double delay; // that the system leaves out, in samples
  rd_comparison comparison;
} rd_response_fit;

typedef struct {
  int sections;
  double enough_db; // above 0 for the fewest sections that reach this error
  rd_matrix start;  // the biquads of an earlier fit, or no rows
} rd_cascade_options;

// These two give an sos.
rd_response_fit rd_fit_cascade(const rd_measurement *measured, const rd_cascade_options *options);
rd_response_fit rd_fit_classic(const rd_measurement *measured, int sections,
                               const rd_classic_options *options);

rd_response_fit rd_fit_parallel(const rd_measurement *measured, int sections);
