// Sums any number of modes over a block with one FFT, as in a non-uniform FFT.
//
// Under a fixed taper, the powers p^0 to p^128 of a pole are a sum of 8 neighbouring bins of a
// 256-point spectrum. Spreading each mode's state onto its bins and transforming back gives a block
// of their sum. The transposed step gives what a block of input adds to each state. A mode then
// costs a few operations a block instead of a few a sample.
#pragma once

#include "dsp/complex4.h"
#include "dsp/fft.h"
#include "dsp/processor.h"

// Cell c holds the frequencies between bins c and c + 1, and stands for bins c - 3 to c + 4.
enum { RD_GRID_SIZE = 2 * RD_BLOCK, RD_NYQUIST_CELL = RD_GRID_SIZE / 2 };

// In nepers a sample. Eight bins cannot follow a mode that dies faster.
#define RD_GRID_MAX_DAMPING (1.0F / 64)

// The 8 complex weights of one mode.
typedef struct {
  c32x4 low, high;
} rd_footprint;

// Four poles: exp(-damping + 2 pi i (cell + 1/2 + offset) / RD_GRID_SIZE), with |offset| <= 1/2.
// Apart, the two parts of the frequency hold more digits than one float could.
typedef struct {
  i32x4 cell;
  f32x4 offset;
  f32x4 damping;
} rd_poles;

// For `exponent` from 0 to RD_BLOCK.
c32x4 rd_poles_power(const rd_poles *poles, int exponent);

typedef struct rd_grid rd_grid;
rd_grid *rd_grid_new(rd_pool *pool);

void rd_grid_footprints(const rd_grid *grid, const rd_poles *poles, rd_footprint footprints[4]);

// Adds Re(state * gain * p^n) of `groups` times four modes to the block being summed. Without
// footprints it runs the recursion, which suits any damping.
void rd_grid_spread(rd_grid *grid, const rd_poles *poles, const rd_footprint *footprints,
                    const c32x4 *states, const c32x4 *gains, int groups);
void rd_grid_recur(rd_grid *grid, const rd_poles *poles, const c32x4 *states, const c32x4 *gains,
                   int groups);
// Writes the sum and starts the next.
void rd_grid_take(rd_grid *grid, float block[RD_BLOCK]);

// Adds gain * sum of block[n] p^(RD_BLOCK - n) to each state; again with footprints or without.
void rd_grid_gather(rd_grid *grid, const float block[RD_BLOCK], const rd_poles *poles,
                    const rd_footprint *footprints, const f32x4 *gains, c32x4 *states, int groups);
void rd_grid_absorb(const float block[RD_BLOCK], const rd_poles *poles, const f32x4 *gains,
                    c32x4 *states, int groups);
