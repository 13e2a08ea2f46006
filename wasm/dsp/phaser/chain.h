// One channel of the phaser: runs the lattice along a sweep.
//
// The lattice is solved at fixed positions of the sweep, and interpolated between them at every
// sample. The error is thus the same at any speed, and no control rate is there to be heard.
#pragma once

#include "dsp/phaser/lattice.h"

// What all channels share.
typedef struct {
  int order, groups;
  rd_stages stages;
  float glide_retention; // the pole of each of the glide's two stages
  int glide_samples;
} rd_voicing;

// A zeroed chain is at rest.
typedef struct {
  f32x4 outer[RD_MAX_GROUPS], inner[RD_MAX_GROUPS];
  rd_stages lag[2]; // how far the glide still is from the voicing's stages
  int glide_left, glide_groups;
  float place, feedback; // at the last sample
  bool is_solved[2];
  int solved_at[2];
  rd_lattice solved[2], slope; // at an even and an odd position; their difference
} rd_chain;

// Call it before `voicing` takes the stages of `next`.
void rd_chain_glide(rd_chain *chain, const rd_voicing *voicing, const rd_stages *next);
// `octaves` and `feedback` have a value for each sample.
void rd_chain_run(rd_chain *chain, const rd_voicing *voicing, const float *octaves,
                  const float *feedback, const float *input, float *output, int samples);
// Zeroes the states that have died away. Returns whether any is left.
bool rd_chain_flush(rd_chain *chain);
