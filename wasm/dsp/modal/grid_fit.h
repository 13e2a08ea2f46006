// The constants of the grid (grid.h): its taper, and the series that gives a mode's weights.
#pragma once

#include "dsp/processor.h"

enum { RD_GRID_TERMS = 10, RD_GRID_PAIRS = 4 };

// With time t running from -1 to 1 over a block, a mode is exp(i y t) times the carrier of its
// cell, for a small complex y. The weight of the j-th bin above the carrier is the sum over m of
// series[m][j] y^m; that of the j-th bin below is the same at -y.
typedef struct {
  float taper[RD_BLOCK];
  float series[RD_GRID_TERMS][RD_GRID_PAIRS];
} rd_grid_fit;

void rd_grid_fit_compute(rd_grid_fit *fit);
