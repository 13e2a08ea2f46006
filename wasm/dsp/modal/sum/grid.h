// Sums any number of modes over a block with one FFT, as in a non-uniform FFT.
//
// The frequency axis is cut into cells. Over a block, a mode is its cell's carrier times a short
// power series, so the modes of a cell add up to 8 moments. Under a fixed taper those are 8
// neighbouring bins of a 256-point spectrum, and transforming back gives a block of the sum. The
// transposed steps give what a block of input adds to each state. A mode then costs a few
// operations a block instead of a few a sample, and has no table to remake when it moves.
#pragma once

#include "dsp/blocks/fft.h"
#include "dsp/modal/sum/poles.h"

// In nepers a sample: 0.64 over half a block, near the pi / 4 that the weights are fitted for. The
// series cannot follow a mode that dies faster, and its error would repeat with every block.
#define RD_GRID_MAX_DAMPING 0.01F

typedef struct rd_grid rd_grid;
// `frames` is RD_BLOCK; or a multiple, for a grid that takes poles in its own units (poles.h).
rd_grid *rd_grid_new(rd_pool *pool, int frames);

// Adds Re(state * gain * p^n) of `groups` times four modes to the block being summed. Their
// dampings lie within RD_GRID_MAX_DAMPING of `shared`, whose decay from the middle of the block is
// left out of the sum.
void rd_grid_spread(rd_grid *grid, const rd_pole_group *poles, const c32x4 *states,
                    const c32x4 *gains, int groups, float shared);
bool rd_grid_is_empty(const rd_grid *grid);
// Writes the sum and starts the next.
void rd_grid_take(rd_grid *grid, float *block);

// Adds gain * sum of block[n] p^(frames - n) to each state. `block` must bring the `shared` decay.
void rd_grid_gather(rd_grid *grid, const float *block, const rd_pole_group *poles,
                    const f32x4 *gains, c32x4 *states, int groups, float shared);
