// Linear-phase differentiators and integrators that are accurate up to a guard band.
#pragma once

#include "design/systems/forms/system.h"

typedef struct {
  double sample_rate;
  double bandwidth; // Hz
  int order;
  bool integrates;
} rd_differentiator_options;

typedef struct {
  const rd_system *system;
  double delay;     // seconds
  double max_error; // relative, within the band
} rd_differentiator;

rd_differentiator rd_design_differentiator(const rd_differentiator_options *options);
