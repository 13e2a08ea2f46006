// Sums any number of modes over a block with one FFT, as in a non-uniform FFT.
//
// The frequency axis is cut into cells. Over a block, a mode is its cell's carrier times a short
// power series, so the modes of a cell add up to 8 moments. Under a fixed taper those are 8
// neighbouring bins of a 256-point spectrum, and transforming back gives a block of the sum. The
// transposed steps give what a block of input adds to each state. A mode then costs a few
// operations a block instead of a few a sample, and has no table to remake when it moves.
#pragma once

#include "dsp/blocks/block.h"
#include "dsp/blocks/complex4.h"
#include "dsp/blocks/fft.h"

// Cell c holds the frequencies between bins c and c + 1, and stands for bins c - 3 to c + 4.
enum { RD_GRID_SIZE = 2 * RD_BLOCK, RD_NYQUIST_CELL = RD_GRID_SIZE / 2 };

// In nepers a sample: 0.64 over half a block, near the pi / 4 that the weights are fitted for. The
// series cannot follow a mode that dies faster, and its error would repeat with every block.
#define RD_GRID_MAX_DAMPING 0.01F

// Four poles: exp(-damping + 2 pi i (cell + 1/2 + offset) / RD_GRID_SIZE), with |offset| <= 1/2.
// Apart, the two parts of the frequency hold more digits than one float could.
typedef struct {
  i32x4 cell;
  f32x4 offset;
  f32x4 damping;
  c32x4 half_step; // to the power of RD_BLOCK / 2
} rd_pole_group;

// For `exponent` from 0 to RD_BLOCK. The results are `stride` bytes apart.
void rd_pole_powers(const rd_pole_group *poles, int groups, int exponent, c32x4 *powers,
                    size_t stride);

typedef struct rd_grid rd_grid;
rd_grid *rd_grid_new(rd_pool *pool);

// Adds Re(state * gain * p^n) of `groups` times four modes to the block being summed.
void rd_grid_spread(rd_grid *grid, const rd_pole_group *poles, const c32x4 *states,
                    const c32x4 *gains, int groups);
// Writes the sum and starts the next.
void rd_grid_take(rd_grid *grid, float block[RD_BLOCK]);

// Adds gain * sum of block[n] p^(RD_BLOCK - n) to each state.
void rd_grid_gather(rd_grid *grid, const float block[RD_BLOCK], const rd_pole_group *poles,
                    const f32x4 *gains, c32x4 *states, int groups);

// The same two steps by recursion, which suits any damping.
void rd_grid_recur(rd_grid *grid, const rd_pole_group *poles, const c32x4 *states,
                   const c32x4 *gains, int groups);
void rd_grid_absorb(const float block[RD_BLOCK], const rd_pole_group *poles, const f32x4 *gains,
                    c32x4 *states, int groups);
