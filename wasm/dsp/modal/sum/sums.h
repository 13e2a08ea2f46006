// A grid of each length, for two outputs at a time. They are empty between renders, so every
// processor of an instance uses the same ones.
#pragma once

#include "dsp/modal/sum/grid_fit.h"
#include "dsp/modal/sum/summer.h"

enum { RD_SIDES = 2, RD_MEDIUM_GRID = RD_LONGEST_GRID / 2 };

typedef struct {
  rd_summer summers[RD_SIDES];
  rd_grid *medium[RD_SIDES], *longest[RD_SIDES];
  float fall[RD_BLOCK]; // from 1 to 0
} rd_sums;

// Between renders. They are made at the first call, and kept. NULL without memory.
rd_sums *rd_shared_sums(void);
