// The modes as a filter of the audio input. Input of earlier blocks is in their state; that of the
// present block reaches the output through the first RD_BLOCK taps of their impulse response. A few
// modes take the way of direct.h instead, while their tuning and gains hold still.
#pragma once

#include "dsp/blocks/head_fir.h"
#include "dsp/host/processor.h"
#include "dsp/modal/direct.h"
#include "dsp/modal/mix.h"

typedef struct {
  rd_mode_states modes;
  f32x4 *gains;          // of the input, into each mode
  c32x4 *impulse;        // the same, as the state after an impulse
  rd_head_fir *heads;    // a channel each
  rd_head_fir *changes;  // the last block's taps less the present ones, faded out over the block
  rd_direct_pair *pairs; // NULL for a large model
  float block[RD_BLOCK];
  float scale;        // keeps the frequency response the same at any rate
  bool is_normalized; // `scale` brings its peak to 1 instead
  float largest_gain;
  float share, share_before; // of the input, which crosses from model to model in a swap
  bool has_input, has_changes;
  bool is_ready;  // the heads are those of the present block
  bool is_direct; // in this block, which then leaves the ringing out of the mix
  bool has_pairs; // that are as ready as the heads
} rd_drive;

void rd_drive_init(rd_drive *drive, rd_pool *pool, const rd_modal_model *model, double scale);

static inline bool rd_drive_sounds(const rd_drive *drive) {
  return drive->has_input || drive->modes.live > 0;
}

// Takes the block just past into the state.
void rd_drive_end_block(rd_drive *drive, rd_summer *summer);
void rd_drive_begin_block(rd_drive *drive, const rd_modal_model *model, rd_mix *mix,
                          rd_tuning tuning, float share);
// Adds to the slice's outputs.
void rd_drive_render(rd_drive *drive, const rd_modal_model *model, rd_mix *mix, rd_tuning tuning,
                     const rd_slice *slice);
