// The output that has been worked out ahead of time. Ringing is summed for a whole block as the
// block begins, and an event inside the block adds the difference that it makes.
#pragma once

#include "dsp/modal/mode_states.h"

typedef struct {
  rd_grid *grid;
  int channels;
  float (*blocks)[RD_BLOCK]; // a channel each
  float fall[RD_BLOCK];      // from 1 to 0
} rd_mix;

void rd_mix_init(rd_mix *mix, rd_pool *pool, int channels);
void rd_mix_clear(rd_mix *mix);

// Adds the ringing of sets that share an origin, times `shape` if there is one.
// `shape` is indexed by frame of the block.
void rd_mix_add(rd_mix *mix, const rd_modal_model *model, const rd_mode_states *const *sets,
                int count, const float *shape);

// sum += samples, times `shape` if there is one.
void rd_add_shaped(float *sum, const float *samples, const float *shape, int frames);
