// The output that has been worked out ahead of time. Ringing is summed for a whole block as the
// block begins, and an event inside the block adds the difference that it makes.
#pragma once

#include "dsp/modal/resonators.h"

typedef struct {
  rd_grid *grid;
  int channels;
  int fade_blocks; // how far ahead the fade of a stolen voice reaches
  int present;
  float *blocks;        // a ring of fade_blocks + 1, each with all channels
  float fall[RD_BLOCK]; // from 1 to 0
} rd_mix;

void rd_mix_init(rd_mix *mix, rd_pool *pool, int channels, double sample_rate);

float *rd_mix_block(const rd_mix *mix, int blocks_ahead, int channel);
void rd_mix_next_block(rd_mix *mix);

// Adds the ringing of sets that share an origin, times `shape` if there is one, to a block.
// `shape` is indexed by frame of the block.
void rd_mix_add(rd_mix *mix, const rd_modal_model *model, const rd_resonators *const *sets,
                int count, const float *shape, int blocks_ahead);

// sum += samples, times `shape` if there is one.
void rd_add_product(float *sum, const float *samples, const float *shape, int frames);
