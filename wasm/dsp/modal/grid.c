#include "dsp/modal/grid.h"

#include <string.h>

#include "dsp/exp4.h"
#include "dsp/modal/grid_fit.h"

enum {
  HALF_BLOCK = RD_BLOCK / 2,
  CELLS = RD_NYQUIST_CELL + 8, // with room for the passes of collect_cells to run over
  BELOW_DC = 3,                // bins of cell 0 that have negative frequencies
  BINS = CELLS + 8,
  TERMS_OF_SMALL_Y = 4,
};

// Keeps a dying recursion out of the denormals.
#define RECURSION_FLOOR 1e-17F

struct rd_grid {
  // Summed by cell first: footprints that overlap in part would stall the processor's stores.
  rd_footprint cells[CELLS];
  f32x4 lanes[RD_BLOCK];        // the sum of the recursions
  float re[BINS], im[BINS];     // from bin -BELOW_DC
  float circular[RD_GRID_SIZE]; // time, from the middle of the block
  f32x4 series[RD_GRID_TERMS][RD_GRID_PAIRS];
  rd_grid_fit fit;
  rd_fft *fft;
  bool has_cells, has_lanes;
};

__attribute__((cold)) rd_grid *rd_grid_new(rd_pool *pool) {
  rd_grid *grid = RD_TAKE(pool, rd_grid, 1);
  rd_fft *fft = rd_fft_new(pool, RD_GRID_SIZE);
  if (pool->failed) return NULL;
  grid->fft = fft;
  rd_grid_fit_compute(&grid->fit);
  for (int m = 0; m < RD_GRID_TERMS; m++) {
    for (int j = 0; j < RD_GRID_PAIRS; j++) grid->series[m][j] = grid->fit.series[m][j];
  }
  return grid;
}

__attribute__((noinline)) c32x4 rd_poles_power(const rd_poles *poles, int exponent) {
  // The angle is counted in half bins, its whole part exactly.
  enum { TURN = 2 * RD_GRID_SIZE, QUARTER = TURN / 4 };
  i32x4 whole = ((2 * poles->cell + 1) * exponent) & (TURN - 1);
  f32x4 part = poles->offset * (float)(2 * exponent);
  i32x4 quarters = rd_round4((__builtin_convertvector(whole, f32x4) + part) * (1.0F / QUARTER));
  f32x4 rest = __builtin_convertvector(whole - quarters * QUARTER, f32x4) + part;
  return rd_cscale4(rd_turn4(quarters, rest * (float)(RD_TWO_PI / TURN)),
                    rd_exp4(poles->damping * (float)-exponent));
}

// One part, real or imaginary, of the weights: bins in, modes out.
static inline void sum_series(const rd_grid *grid, const f32x4 terms[RD_GRID_TERMS], f32x4 low[4],
                              f32x4 high[4]) {
  for (int j = 0; j < RD_GRID_PAIRS; j++) {
    f32x4 even = grid->series[0][j] * terms[0];
    f32x4 odd = grid->series[1][j] * terms[1];
    for (int m = 2; m < RD_GRID_TERMS; m += 2) {
      even += grid->series[m][j] * terms[m];
      odd += grid->series[m + 1][j] * terms[m + 1];
    }
    low[RD_GRID_PAIRS - 1 - j] = even - odd;
    high[j] = even + odd;
  }
  rd_transpose4(low);
  rd_transpose4(high);
}

void rd_grid_footprints(const rd_grid *grid, const rd_poles *poles, rd_footprint footprints[4]) {
  c32x4 y = {poles->offset * (float)(RD_PI / 2), poles->damping * (float)HALF_BLOCK};
  f32x4 re[RD_GRID_TERMS], im[RD_GRID_TERMS], low[4], high[4];
  // The series is about the middle of the block; this factor refers it to the start.
  c32x4 term = rd_poles_power(poles, HALF_BLOCK);
  // The high powers of a small y add nothing, and would be denormal.
  i32x4 is_small = rd_abs4(y.re) + y.im < 1e-2F;
  for (int m = 0; m < RD_GRID_TERMS; m++, term = rd_cmul4(term, y)) {
    if (m == TERMS_OF_SMALL_Y - 1) y = rd_cscale4(y, rd_select4(is_small, 0, 1));
    re[m] = term.re;
    im[m] = term.im;
  }
  sum_series(grid, re, low, high);
  for (int i = 0; i < 4; i++) footprints[i].low.re = low[i], footprints[i].high.re = high[i];
  sum_series(grid, im, low, high);
  for (int i = 0; i < 4; i++) footprints[i].low.im = low[i], footprints[i].high.im = high[i];
}

static inline bool is_silent(c32x4 value) {
  return !rd_any4((value.re != 0) | (value.im != 0));
}

void rd_grid_spread(rd_grid *grid, const rd_poles *poles, const rd_footprint *footprints,
                    const c32x4 *states, const c32x4 *gains, int groups) {
  grid->has_cells |= groups > 0;
  for (int group = 0; group < groups; group++, footprints += 4) {
    c32x4 levels = rd_cmul4(states[group], gains[group]);
    if (is_silent(levels)) continue;
    const int32_t *cells = (const int32_t *)&poles[group].cell;
#pragma clang loop unroll(full)
    for (int i = 0; i < 4; i++) {
      c32x4 level = {levels.re[i], levels.im[i]};
      rd_footprint *cell = &grid->cells[cells[i]];
      cell->low = rd_cadd4(cell->low, rd_cmul4(level, footprints[i].low));
      cell->high = rd_cadd4(cell->high, rd_cmul4(level, footprints[i].high));
    }
  }
}

void rd_grid_recur(rd_grid *grid, const rd_poles *poles, const c32x4 *states, const c32x4 *gains,
                   int groups) {
  for (int group = 0; group < groups; group++) {
    c32x4 early = rd_cmul4(states[group], gains[group]);
    if (is_silent(early)) continue;
    grid->has_lanes = true;
    // The two halves of the block run side by side, to hide the latency of each other's steps.
    c32x4 late = rd_cmul4(early, rd_poles_power(&poles[group], HALF_BLOCK));
    c32x4 pole = rd_poles_power(&poles[group], 1);
    f32x4 floor = (rd_abs4(early.re) + rd_abs4(early.im)) * RECURSION_FLOOR;
    for (int n = 0; n < HALF_BLOCK; n++) {
      grid->lanes[n] += early.re;
      grid->lanes[HALF_BLOCK + n] += late.re;
      early = rd_cmul4(early, pole);
      late = rd_cmul4(late, pole);
      early.re += floor;
      late.re += floor;
    }
  }
}

// Moves the cells' sums to the bins, every fourth cell in a pass so that no two stores overlap.
static void collect_cells(rd_grid *grid) {
  memset(grid->re, 0, sizeof grid->re);
  memset(grid->im, 0, sizeof grid->im);
  for (int first = 0; first < 4; first++) {
    c32x4 carried = {0};
    for (int cell = first; cell < CELLS; cell += 4) {
      c32x4 sum = rd_cadd4(carried, grid->cells[cell].low);
      carried = grid->cells[cell].high;
      *(f32x4 *)(grid->re + cell) += sum.re;
      *(f32x4 *)(grid->im + cell) += sum.im;
    }
  }
  memset(grid->cells, 0, sizeof grid->cells);
}

static void synthesize(rd_grid *grid, float block[RD_BLOCK]) {
  collect_cells(grid);
  float *re = grid->re + BELOW_DC;
  float *im = grid->im + BELOW_DC;
  // Only the real part is heard, so what lies past either end folds back, conjugated.
  for (int k = 0; k <= BELOW_DC; k++) {
    re[k] += re[-k];
    im[k] -= im[-k];
  }
  for (int k = 0; k <= BELOW_DC + 1; k++) {
    re[RD_NYQUIST_CELL - k] += re[RD_NYQUIST_CELL + k];
    im[RD_NYQUIST_CELL - k] -= im[RD_NYQUIST_CELL + k];
  }
  rd_fft_inverse(grid->fft, re, im, grid->circular);
  for (int n = 0; n < RD_BLOCK; n += 4) {
    f32x4 sum = rd_load4(grid->circular + ((n - HALF_BLOCK) & (RD_GRID_SIZE - 1)));
    rd_store4(block + n, 0.5F * sum * rd_load4(grid->fit.taper + n));
  }
}

void rd_grid_take(rd_grid *grid, float block[RD_BLOCK]) {
  if (grid->has_cells) {
    synthesize(grid, block);
  } else {
    memset(block, 0, RD_BLOCK * sizeof(float));
  }
  if (grid->has_lanes) {
    for (int n = 0; n < RD_BLOCK; n += 4) {
      f32x4 *lanes = grid->lanes + n;
      rd_transpose4(lanes);
      *(f32x4 *)(block + n) += (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
    }
    memset(grid->lanes, 0, sizeof grid->lanes);
  }
  grid->has_cells = grid->has_lanes = false;
}

static void analyze(rd_grid *grid, const float block[RD_BLOCK]) {
  memset(grid->circular + HALF_BLOCK, 0, RD_BLOCK * sizeof(float));
  for (int n = 0; n < RD_BLOCK; n += 4) {
    rd_store4(grid->circular + ((n - HALF_BLOCK) & (RD_GRID_SIZE - 1)),
              rd_load4(block + n) * rd_load4(grid->fit.taper + n));
  }
  float *re = grid->re + BELOW_DC;
  float *im = grid->im + BELOW_DC;
  rd_fft_forward(grid->fft, grid->circular, re, im);
  for (int k = 1; k <= BELOW_DC; k++) {
    re[-k] = re[k];
    im[-k] = -im[k];
  }
  for (int k = 1; k <= BELOW_DC + 1; k++) {
    re[RD_NYQUIST_CELL + k] = re[RD_NYQUIST_CELL - k];
    im[RD_NYQUIST_CELL + k] = -im[RD_NYQUIST_CELL - k];
  }
}

void rd_grid_gather(rd_grid *grid, const float block[RD_BLOCK], const rd_poles *poles,
                    const rd_footprint *footprints, const f32x4 *gains, c32x4 *states, int groups) {
  if (groups > 0) analyze(grid, block);
  for (int group = 0; group < groups; group++, footprints += 4) {
    if (!rd_any4(gains[group] != 0)) continue;
    const int32_t *cells = (const int32_t *)&poles[group].cell;
    f32x4 re[4], im[4];
#pragma clang loop unroll(full)
    for (int i = 0; i < 4; i++) {
      const float *bin_re = grid->re + cells[i];
      const float *bin_im = grid->im + cells[i];
      c32x4 low = {rd_load4(bin_re), rd_load4(bin_im)};
      c32x4 high = {rd_load4(bin_re + 4), rd_load4(bin_im + 4)};
      c32x4 sum = rd_cadd4(rd_cmul4(low, footprints[i].low), rd_cmul4(high, footprints[i].high));
      re[i] = sum.re;
      im[i] = sum.im;
    }
    rd_transpose4(re);
    rd_transpose4(im);
    c32x4 sums = {(re[0] + re[1]) + (re[2] + re[3]), (im[0] + im[1]) + (im[2] + im[3])};
    states[group] = rd_cadd4(states[group], rd_cscale4(sums, gains[group]));
  }
}

void rd_grid_absorb(const float block[RD_BLOCK], const rd_poles *poles, const f32x4 *gains,
                    c32x4 *states, int groups) {
  for (int group = 0; group < groups; group++) {
    c32x4 pole = rd_poles_power(&poles[group], 1);
    c32x4 early = {0}, late = {0};
    for (int n = 0; n < HALF_BLOCK; n++) {
      early.re += block[n] + RECURSION_FLOOR;
      late.re += block[HALF_BLOCK + n] + RECURSION_FLOOR;
      early = rd_cmul4(early, pole);
      late = rd_cmul4(late, pole);
    }
    c32x4 sums = rd_cadd4(rd_cmul4(early, rd_poles_power(&poles[group], HALF_BLOCK)), late);
    states[group] = rd_cadd4(states[group], rd_cscale4(sums, gains[group]));
  }
}
