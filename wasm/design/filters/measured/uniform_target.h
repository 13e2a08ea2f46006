// A measurement as the classic methods want it: a minimum-phase spectrum on an even grid, which may
// lie on a warped axis. The level is held flat outside the band.
#pragma once

#include "design/filters/measured/measurement.h"

enum { RD_TARGET_SIZE = 4096, RD_TARGET_BINS = RD_TARGET_SIZE / 2 + 1 };

typedef struct {
  double gain;          // taken out of the spectrum, to bring it near 1
  rd_complex *spectrum; // RD_TARGET_BINS of everything
  double *omegas, *unwarped, *power;
  double *weights;    // the measurement's
  double *log_shares; // how much of the log axis each bin stands for
  double *samples;    // the impulse response: RD_TARGET_SIZE of them
} rd_uniform_target;

rd_uniform_target rd_uniform_target_new(const rd_measurement *measured, double warp);
