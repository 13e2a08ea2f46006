// Takes modes of any damping to a block of their sum, and a block of input to their states.
//
// Slow modes share one grid. A run of fast modes with like damping is a layer: with that damping
// taken out they are slow, and get a transform of their own. The rest run as recursions.
#pragma once

#include "dsp/modal/sum/grid.h"

typedef struct {
  f32x4 lanes[RD_BLOCK]; // the sum of the recursions
  float layers[RD_BLOCK];
  rd_grid *grid, *layer;
  bool has_fast_modes;
} rd_summer;

void rd_summer_init(rd_summer *summer, rd_pool *pool);

// In order of rising damping. The first `slow` groups suit the grid as they are.
typedef struct {
  const rd_pole_group *poles;
  int groups, slow;
} rd_pole_run;

int rd_slow_groups(const rd_pole_group *poles, int groups);

// As rd_grid_spread, rd_grid_take and rd_grid_gather.
void rd_summer_add(rd_summer *summer, rd_pole_run run, const c32x4 *states, const c32x4 *gains);
void rd_summer_take(rd_summer *summer, float block[RD_BLOCK]);
void rd_summer_feed(rd_summer *summer, rd_pole_run run, const float block[RD_BLOCK],
                    const f32x4 *gains, c32x4 *states);
