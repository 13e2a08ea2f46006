// A few driven modes as a state-space filter that steps by tiles of 16 frames. Its small matrices
// cost less than the transforms and the long FIR that serve many modes.
#pragma once

#include "dsp/blocks/head_fir.h"
#include "dsp/host/processor.h"
#include "dsp/modal/modes/mode_states.h"

// With more groups than this, the transforms win.
enum { RD_MOST_DIRECT_GROUPS = 12 };

// 16 numbers to 16: the frames of a tile, or the states of two groups.
typedef float rd_tile_matrix[RD_HEAD_TILE][RD_HEAD_TILE];

// Two groups. Their states start afresh in each block, and only what the input added is kept, so
// that the rounding of the steps does not build up.
typedef struct {
  c32x4 starts[2], states[2]; // at the start of the block, and of the tile
  c32x4 steps[2];             // the poles, over a tile
  rd_tile_matrix from_input, to_outputs[RD_MAX_CHANNELS];
} rd_direct_pair;

// Each takes (groups + 1) / 2 pairs, which start zeroed.
void rd_direct_tune(rd_direct_pair *pairs, const rd_mode_states *set, const f32x4 *gains);
void rd_direct_begin_block(rd_direct_pair *pairs, const rd_mode_states *set);
// Adds to the slice's outputs. `block` and `heads` are as for rd_head_fir_add.
void rd_direct_add(rd_direct_pair *pairs, const rd_modal_model *model, const rd_head_fir *heads,
                   const float block[RD_BLOCK], const rd_slice *slice);
// After an advance, adds what the block has put in.
void rd_direct_feed(const rd_direct_pair *pairs, rd_mode_states *set);
