// A non-uniform FFT over complex frequencies. Modes are expanded about their cells, as in the
// Taylor-series method of Anderson and Dahleh (1996). Where that takes an FFT for each power, the
// powers are here mapped onto neighbouring bins under a taper, as in Kaiser-Bessel gridding, so
// that one FFT does for all.
//
// Synthesis, from states to a block:
//   1. Spread      Each mode adds state * y^k, for k below 8, to the moments of its cell.
//   2. Collect     Fixed weights (grid_fit.h) take each cell's moments to its 8 bins.
//   3. Transform   One inverse FFT, of which the middle half is kept and tapered.
//
// Analysis, from a block to states, is the transpose:
//   4. Transform   The tapered block, padded to twice its length, through one FFT.
//   5. Moments     The transposed weights take 8 bins to each cell's moments.
//   6. Gather      Each mode sums its cell's moments times y^k, by Horner's rule.
//
// The real part of y is a mode's offset within its cell, and the imaginary part its decay.
#include "dsp/modal/sum/grid.h"

#include <string.h>

#include "dsp/modal/sum/grid_fit.h"

enum {
  HALF_BLOCK = RD_BLOCK / 2,
  BELOW_DC = 3, // bins of cell 0 that have negative frequencies
  SPARE_BINS = 12,
  BINS = RD_LONGEST_GRID + SPARE_BINS,
};

// Lane k goes with y^(2 k) and with y^(2 k + 1).
typedef struct {
  c32x4 even, odd;
} moments;

struct rd_grid {
  float re[BINS], im[BINS];            // from bin -BELOW_DC
  float circular[2 * RD_LONGEST_GRID]; // time, from the middle of the block
  rd_grid_fit fit;
  rd_fft *fft;
  moments *inputs; // of the input being gathered, a cell each
  int frames;      // and so the cell at Nyquist
  bool in_use[RD_LONGEST_GRID + 1];
  bool has_cells;
  _Alignas(RD_POOL_ALIGNMENT) moments cells[]; // of the modes being summed, a cache line each
};

rd_grid *rd_grid_new(rd_pool *pool, int frames) {
  rd_grid *grid = rd_pool_take(pool, 1, sizeof(rd_grid) + (frames + 1) * sizeof(moments));
  rd_fft *fft = rd_fft_new(pool, 2 * frames);
  moments *inputs = rd_pool_reserve(pool, frames + 1, sizeof(moments));
  if (pool->failed) return NULL;
  grid->inputs = inputs;
  grid->fft = fft;
  grid->frames = frames;
  rd_grid_fit_compute(&grid->fit, frames);
  return grid;
}

// y: radians off the carrier, and nepers, over half a block.
static inline c32x4 series_variable(const rd_pole_group *poles, float shared) {
  return (c32x4){poles->offset * (float)(RD_PI / 2), (poles->damping - shared) * (float)HALF_BLOCK};
}

static inline void transpose(c32x4 rows[4]) {
  f32x4 re[4] = {rows[0].re, rows[1].re, rows[2].re, rows[3].re};
  f32x4 im[4] = {rows[0].im, rows[1].im, rows[2].im, rows[3].im};
  rd_transpose4(re);
  rd_transpose4(im);
  for (int i = 0; i < 4; i++) rows[i] = (c32x4){re[i], im[i]};
}

static inline c32x4 times_matrix(const f32x4 matrix[4], c32x4 x) {
  return (c32x4){
      (x.re.x * matrix[0] + x.re.y * matrix[1]) + (x.re.z * matrix[2] + x.re.w * matrix[3]),
      (x.im.x * matrix[0] + x.im.y * matrix[1]) + (x.im.z * matrix[2] + x.im.w * matrix[3])};
}

static inline c32x4 reversed(c32x4 x) {
  return (c32x4){x.re.wzyx, x.im.wzyx};
}

// Stage 1.
void rd_grid_spread(rd_grid *grid, const rd_pole_group *poles, const c32x4 *states,
                    const c32x4 *gains, int groups, float shared) {
  grid->has_cells |= groups > 0;
  for (int group = 0; group < groups; group++, poles++) {
    if (rd_is_silent4(states[group])) continue;
    const int32_t *cells = (const int32_t *)&poles->cell;
    c32x4 y = series_variable(poles, shared), squared = rd_cmul4(y, y);
    // The series is about the middle of the block.
    c32x4 terms[4] = {rd_cmul4(rd_cmul4(states[group], gains[group]), poles->half_step)};
    for (int k = 1; k < 4; k++) terms[k] = rd_cmul4(terms[k - 1], squared);
    transpose(terms);
#pragma clang loop unroll(full)
    for (int i = 0; i < 4; i++) {
      moments *cell = &grid->cells[cells[i]];
      grid->in_use[cells[i]] = true;
      cell->even = rd_cadd4(cell->even, terms[i]);
      cell->odd = rd_cadd4(cell->odd, rd_cmul4(terms[i], (c32x4){y.re[i], y.im[i]}));
    }
  }
}

static inline void add_to_bins(rd_grid *grid, int first, c32x4 weights) {
  *(f32x4 *)(grid->re + first) += weights.re;
  *(f32x4 *)(grid->im + first) += weights.im;
}

// Stage 2. Every eighth cell in a pass, since a load that overlaps a recent store in part would
// stall.
static void collect_cells(rd_grid *grid) {
  const int frames = grid->frames;
  memset(grid->re, 0, (frames + SPARE_BINS) * sizeof(float));
  memset(grid->im, 0, (frames + SPARE_BINS) * sizeof(float));
  for (int first = 0; first < 8; first++) {
    for (int cell = first; cell <= frames; cell += 8) {
      if (!grid->in_use[cell]) continue;
      c32x4 even = times_matrix(grid->fit.to_bins[0], grid->cells[cell].even);
      c32x4 odd = times_matrix(grid->fit.to_bins[1], grid->cells[cell].odd);
      add_to_bins(grid, cell, reversed(rd_csub4(even, odd)));
      add_to_bins(grid, cell + 4, rd_cadd4(even, odd));
      grid->cells[cell] = (moments){0};
      grid->in_use[cell] = false;
    }
  }
}

// Stage 3.
static void synthesize(rd_grid *grid, float *block) {
  const int frames = grid->frames;
  collect_cells(grid);
  float *re = grid->re + BELOW_DC;
  float *im = grid->im + BELOW_DC;
  // Only the real part is heard, so what lies past either end folds back, conjugated.
  for (int k = 0; k <= BELOW_DC; k++) {
    re[k] += re[-k];
    im[k] -= im[-k];
  }
  for (int k = 0; k <= BELOW_DC + 1; k++) {
    re[frames - k] += re[frames + k];
    im[frames - k] -= im[frames + k];
  }
  rd_fft_inverse(grid->fft, re, im, grid->circular);
  for (int n = 0; n < frames; n += 4) {
    f32x4 sum = rd_load4(grid->circular + ((n - frames / 2) & (2 * frames - 1)));
    rd_store4(block + n, 0.5F * sum * rd_load4(grid->fit.taper + n));
  }
}

bool rd_grid_is_empty(const rd_grid *grid) {
  return !grid->has_cells;
}

void rd_grid_take(rd_grid *grid, float *block) {
  if (grid->has_cells) {
    synthesize(grid, block);
  } else {
    memset(block, 0, grid->frames * sizeof(float));
  }
  grid->has_cells = false;
}

// Stage 4.
static void analyze(rd_grid *grid, const float *block) {
  const int frames = grid->frames;
  memset(grid->circular + frames / 2, 0, frames * sizeof(float));
  for (int n = 0; n < frames; n += 4) {
    rd_store4(grid->circular + ((n - frames / 2) & (2 * frames - 1)),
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
    re[frames + k] = re[frames - k];
    im[frames + k] = -im[frames - k];
  }
}

// Stage 5.
static void take_moments(rd_grid *grid, const rd_pole_group *poles, int groups) {
  // With as many modes as this, asking which cells they use costs more than filling them all.
  bool fills_all = groups > grid->frames;
  for (int group = 0; group < groups && !fills_all; group++) {
    for (int i = 0; i < 4; i++) grid->in_use[((const int32_t *)&poles[group].cell)[i]] = true;
  }
  for (int cell = 0; cell <= grid->frames; cell++) {
    if (!fills_all && !grid->in_use[cell]) continue;
    c32x4 below = reversed((c32x4){rd_load4(grid->re + cell), rd_load4(grid->im + cell)});
    c32x4 above = {rd_load4(grid->re + cell + 4), rd_load4(grid->im + cell + 4)};
    grid->inputs[cell].even = times_matrix(grid->fit.from_bins[0], rd_cadd4(above, below));
    grid->inputs[cell].odd = times_matrix(grid->fit.from_bins[1], rd_csub4(above, below));
    grid->in_use[cell] = false;
  }
}

void rd_grid_gather(rd_grid *grid, const float *block, const rd_pole_group *poles,
                    const f32x4 *gains, c32x4 *states, int groups, float shared) {
  if (groups == 0) return;
  analyze(grid, block);
  take_moments(grid, poles, groups);
  // Stage 6.
  for (int group = 0; group < groups; group++, poles++) {
    const int32_t *cells = (const int32_t *)&poles->cell;
    c32x4 y = series_variable(poles, shared), squared = rd_cmul4(y, y);
    c32x4 terms[4];
#pragma clang loop unroll(full)
    for (int i = 0; i < 4; i++) {
      const moments *cell = &grid->inputs[cells[i]];
      terms[i] = rd_cadd4(cell->even, rd_cmul4(cell->odd, (c32x4){y.re[i], y.im[i]}));
    }
    transpose(terms);
    c32x4 sum = terms[3];
    for (int k = 2; k >= 0; k--) sum = rd_cadd4(rd_cmul4(sum, squared), terms[k]);
    sum = rd_cscale4(rd_cmul4(sum, poles->half_step), gains[group]);
    states[group] = rd_cadd4(states[group], sum);
  }
}
