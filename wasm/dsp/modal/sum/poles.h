// Poles by their place on the frequency grid of grid.h, and their powers.
#pragma once

#include "dsp/blocks/block.h"
#include "dsp/blocks/complex4.h"

// Cell c holds the frequencies between bins c and c + 1, and stands for bins c - 3 to c + 4.
enum { RD_GRID_SIZE = 2 * RD_BLOCK, RD_NYQUIST_CELL = RD_GRID_SIZE / 2 };

// Four poles: exp(-damping + 2 pi i (cell + 1/2 + offset) / RD_GRID_SIZE), with |offset| <= 1/2.
// Apart, the two parts of the frequency hold more digits than one float could. On a grid of k
// blocks these are the poles to the power of k, with k times as many cells.
typedef struct {
  i32x4 cell;
  f32x4 offset;
  f32x4 damping;
  c32x4 half_step; // to the power of RD_BLOCK / 2
} rd_pole_group;

// The frequencies in bins, to the digits of one float.
static inline f32x4 rd_pole_bins(const rd_pole_group *poles) {
  return __builtin_convertvector(poles->cell, f32x4) + poles->offset + 0.5F;
}

static inline bool rd_is_silent4(c32x4 value) {
  return !rd_any4((value.re != 0) | (value.im != 0));
}

// For `exponent` in eighths, within RD_BLOCK of 0. The results are `stride` bytes apart.
void rd_pole_powers(const rd_pole_group *poles, int groups, float exponent, c32x4 *powers,
                    size_t stride);
