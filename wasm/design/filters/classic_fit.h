// The classic methods, applied to a measurement.
#pragma once

#include "design/filters/measured/measurement.h"
#include "design/linalg/matrix.h"

typedef enum {
  RD_BY_EQUATION_ERROR,
  RD_BY_STEIGLITZ_MCBRIDE,
  RD_BY_CHEBYSHEV,
  RD_BY_PRONY,
  RD_BY_LINEAR_PREDICTION,
  RD_BY_KOPEC,
  RD_BY_HANKEL
} rd_classic_method;

typedef struct {
  rd_classic_method method;
  double warp;
  bool has_weights; // of the caller's own
} rd_classic_options;

// Gives stable, minimum-phase rows of biquads.
rd_matrix rd_classic_biquads(const rd_measurement *measured, int sections,
                             const rd_classic_options *options);
