// What the input of a block does to the output of the same block, through the first RD_BLOCK taps
// of a filter. With it, the rest of the filter can work a block at a time and add no latency.
#pragma once

#include "dsp/blocks/block.h"

enum { RD_HEAD_TILE = 16 };

typedef struct {
  float zeros[RD_HEAD_TILE]; // stay 0: they are the taps before time 0
  float taps[RD_BLOCK];
} rd_head_fir;

// Adds frames `offset` to `offset + frames` of the convolution to `output[0]` onward. `block` holds
// RD_BLOCK finite samples, of which those past the slice do not matter. Every way to slice a block
// gives the same bits.
void rd_head_fir_add(const rd_head_fir *fir, const float *block, int offset, int frames,
                     float *output);
