// A model's modes while something pushes them: their poles and their state, a block at a time.
// A state only ever turns and shrinks, so no change of tuning or decay can make it grow.
#pragma once

#include "dsp/modal/modes/tuning.h"
#include "dsp/modal/sum/summer.h"

typedef struct {
  const rd_modal_model *model;
  rd_pole_group *poles;
  c32x4 *steps;  // the poles to the power of the frames left in the block
  c32x4 *states; // at frame `origin` of the present block
  int origin;
  int live;    // groups that sound
  int tuned;   // groups whose poles are those of `tuning`
  int on_grid; // groups that decay slowly enough for the grid
  rd_tuning tuning;
  bool has_steps;
  float floor; // a state below this is silence
} rd_mode_states;

// 140 dB under what set the modes ringing, and always clear of the denormals.
static inline float rd_silence_below(float level) {
  return 1e-7F * level + 1e-20F;
}

static inline c32x4 rd_above_floor(c32x4 state, f32x4 floor) {
  i32x4 sounds = rd_abs4(state.re) + rd_abs4(state.im) > floor;
  return (c32x4){rd_select4(sounds, state.re, 0), rd_select4(sounds, state.im, 0)};
}

// Leaves the model and the states to the caller.
void rd_mode_states_init(rd_mode_states *set, rd_pool *pool, int groups);

// Tunes the first `groups`. Returns whether there was anything to do.
bool rd_mode_states_tune(rd_mode_states *set, rd_tuning tuning, int groups);

// Moves the state to the start of the next block, and lets go of what has died away.
void rd_mode_states_advance(rd_mode_states *set);
// Makes every tuned group live, to be pushed.
void rd_mode_states_wake(rd_mode_states *set);
// After an advance, adds what the block just past has put in.
void rd_mode_states_feed(rd_mode_states *set, rd_summer *summer, const float block[RD_BLOCK],
                         const f32x4 *gains);

// Adds RD_BLOCK frames of the response from `states` to the sum.
void rd_mode_states_spread(const rd_mode_states *set, rd_summer *summer, const c32x4 *states,
                           const c32x4 *gains, int groups);
