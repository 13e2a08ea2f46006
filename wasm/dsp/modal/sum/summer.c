#include "dsp/modal/sum/summer.h"

#include <string.h>

#include "dsp/blocks/exp4.h"

// Keeps a dying recursion out of the denormals.
#define RECURSION_FLOOR 1e-17F

// Half a block of this decay is e^-20, which leaves a faint state clear of the denormals.
#define FASTEST_LAYER 0.3F
// Fewer groups than this are quicker as recursions than with a transform.
enum { SMALLEST_LAYER = 6 };

void rd_summer_init(rd_summer *summer, rd_pool *pool) {
  summer->grid = rd_grid_new(pool, RD_BLOCK);
  summer->layer = rd_grid_new(pool, RD_BLOCK);
}

int rd_slow_groups(const rd_pole_group *poles, int groups) {
  while (groups > 0 && rd_any4(poles[groups - 1].damping > RD_GRID_MAX_DAMPING)) groups--;
  return groups;
}

// The groups in the layer that starts at `first`, or 0 where none does.
static int layer_at(rd_pole_run run, int first, float *shared) {
  *shared = run.poles[first].damping.x + 0.9F * RD_GRID_MAX_DAMPING;
  int end = first;
  while (end < run.groups &&
         !rd_any4(rd_abs4(run.poles[end].damping - *shared) > RD_GRID_MAX_DAMPING))
    end++;
  return end - first >= SMALLEST_LAYER && *shared < FASTEST_LAYER ? end - first : 0;
}

// By exp(slope * frames from the middle of the block).
static void tilt_block(float tilted[RD_BLOCK], const float block[RD_BLOCK], float slope) {
  f32x4 frames = (f32x4){0, 1, 2, 3} - RD_BLOCK / 2.0F;
  for (int n = 0; n < RD_BLOCK; n += 4, frames += 4) {
    rd_store4(tilted + n, rd_load4(block + n) * rd_exp4(slope * frames));
  }
}

// The recursions take four samples in a step, which needs fewer operations and waits on fewer.
typedef struct {
  c32x4 first, second, third, fourth;
} first_powers;

static inline first_powers powers_of(const rd_pole_group *poles) {
  c32x4 pole;
  rd_pole_powers(poles, 1, 1, &pole, 0);
  c32x4 square = rd_cmul4(pole, pole);
  return (first_powers){pole, square, rd_cmul4(square, pole), rd_cmul4(square, square)};
}

static void recur(f32x4 lanes[RD_BLOCK], const rd_pole_group *poles, c32x4 state) {
  first_powers p = powers_of(poles);
  f32x4 floor = (rd_abs4(state.re) + rd_abs4(state.im)) * RECURSION_FLOOR;
  for (int n = 0; n < RD_BLOCK; n += 4) {
    lanes[n] += state.re;
    lanes[n + 1] += rd_real_product4(state, p.first);
    lanes[n + 2] += rd_real_product4(state, p.second);
    lanes[n + 3] += rd_real_product4(state, p.third);
    state.re += floor;
    state = rd_cmul4(state, p.fourth);
  }
}

static c32x4 absorb(const float block[RD_BLOCK], const rd_pole_group *poles) {
  first_powers p = powers_of(poles);
  c32x4 sum = {0};
  for (const float *x = block; x < block + RD_BLOCK; x += 4) {
    c32x4 added = rd_cadd4(rd_cscale4(p.third, x[0]), rd_cscale4(p.second, x[1]));
    added = rd_cadd4(added, rd_cscale4(p.first, x[2]));
    added.re += x[3] + RECURSION_FLOOR;
    sum = rd_cadd4(rd_cmul4(sum, p.fourth), added);
  }
  return rd_cmul4(sum, p.first);
}

void rd_summer_add(rd_summer *summer, rd_pole_run run, const c32x4 *states, const c32x4 *gains) {
  rd_grid_spread(summer->grid, run.poles, states, gains, run.slow, 0);
  for (int group = run.slow, count = 0; group < run.groups; group += rd_max(count, 1)) {
    float shared = 0, block[RD_BLOCK];
    count = layer_at(run, group, &shared);
    summer->has_fast_modes = true;
    if (count == 0) {
      recur(summer->lanes, run.poles + group, rd_cmul4(states[group], gains[group]));
      continue;
    }
    rd_grid_spread(summer->layer, run.poles + group, states + group, gains + group, count, shared);
    rd_grid_take(summer->layer, block);
    tilt_block(block, block, -shared);
    rd_add_scaled_frames(summer->layers, block, 1, RD_BLOCK);
  }
}

void rd_summer_take(rd_summer *summer, float block[RD_BLOCK]) {
  rd_grid_take(summer->grid, block);
  if (!summer->has_fast_modes) return;
  for (int n = 0; n < RD_BLOCK; n += 4) {
    f32x4 *lanes = summer->lanes + n;
    rd_transpose4(lanes);
    *(f32x4 *)(block + n) +=
        (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]) + rd_load4(summer->layers + n);
  }
  memset(summer->lanes, 0, sizeof summer->lanes);
  memset(summer->layers, 0, sizeof summer->layers);
  summer->has_fast_modes = false;
}

void rd_summer_feed(rd_summer *summer, rd_pole_run run, const float block[RD_BLOCK],
                    const f32x4 *gains, c32x4 *states) {
  rd_grid_gather(summer->grid, block, run.poles, gains, states, run.slow, 0);
  for (int group = run.slow, count = 0; group < run.groups; group += rd_max(count, 1)) {
    float shared = 0, tilted[RD_BLOCK];
    count = layer_at(run, group, &shared);
    if (count == 0) {
      states[group] =
          rd_cadd4(states[group], rd_cscale4(absorb(block, run.poles + group), gains[group]));
      continue;
    }
    tilt_block(tilted, block, shared);
    rd_grid_gather(summer->grid, tilted, run.poles + group, gains + group, states + group, count,
                   shared);
  }
}
