// The fits to an impulse response of any level, by a choice of method.
#pragma once

#include "design/filters/classic/ratio.h"

typedef enum {
  RD_IMPULSE_STEIGLITZ_MCBRIDE,
  RD_IMPULSE_PRONY,
  RD_IMPULSE_PADE,
  RD_IMPULSE_KOPEC,
  RD_IMPULSE_HANKEL
} rd_impulse_method;

typedef struct {
  rd_impulse_method method;
  int nb, na;
  int iterations; // these two as in rd_steiglitz_mcbride
  const double *input;
} rd_impulse_fit_options;

rd_ratio rd_fit_impulse_response(const double *samples, int count,
                                 const rd_impulse_fit_options *options);

// Linear prediction, as design/signal/prediction.h has it. Writes `order` reflection coefficients.
rd_ratio rd_fit_all_pole(const double *samples, int count, int order, double warp,
                         double *reflections);
