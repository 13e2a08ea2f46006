// The output that has been worked out ahead of time, and the ringing modes that it is summed from.
// Whatever their models, tunings, dampers and gains, they share the transforms.
#pragma once

#include "dsp/modal/ringing.h"

typedef struct {
  rd_sums *sums;
  int channels;
  float (*ahead)[RD_LONGEST_GRID]; // a channel each; it starts anew with each longest hop
  double now;                      // in frames
  int offset;                      // of `now` in `ahead`
  rd_ringing *first;               // of those that sound
  bool has_work;                   // before the next frame can be read
  int crowd;                       // more moving groups than this are a crowd (hops.h)
  int moving;                      // groups, in the last block
} rd_mix;

// Test the pool afterwards.
void rd_mix_init(rd_mix *mix, rd_pool *pool, int channels, int crowd);

// Where to add to the present frame, and to the rest of its block.
static inline float *rd_mix_now(const rd_mix *mix, int channel) {
  return mix->ahead[channel] + mix->offset;
}

// Each block takes these steps. Before the first, say what each set wants. After it, and not
// before, the gains of a model may glide. The second writes the outputs, a slice at a time.
void rd_mix_begin_block(rd_mix *mix);
void rd_mix_render(rd_mix *mix, float *const *outputs, int frames);

// A set has its owner's fields, with its states at the present frame, and the rest zeroed. It
// leaves the mix as soon as it has no live group.
void rd_mix_add(rd_mix *mix, rd_ringing *ringing);
// What it wants takes effect on the present frame.
void rd_mix_hurry(rd_mix *mix, rd_ringing *ringing);
// Fades it out within this block, and takes it out of the mix now. Takes one that is not in it.
void rd_mix_cut(rd_mix *mix, rd_ringing *ringing);
