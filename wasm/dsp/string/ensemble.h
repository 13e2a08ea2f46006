// String voices, four to a set of lanes, and how one of them is plucked.
#pragma once

#include "dsp/string/voice.h"

// In place of a pluck's own setting.
#define RD_FROM_MODEL (-1)
// A period or so of the lowest guitar string: a stolen note does not click, and soon frees its
// lane.
#define RD_STOLEN_STRING_T60 0.015

typedef struct {
  int count; // in whole sets
  rd_string_voice *voices;
} rd_ensemble;

// For `count` voices or more. Test the pool afterwards.
void rd_ensemble_init(rd_ensemble *ensemble, rd_pool *pool, int count, double sample_rate);

// The lowest free voice, so that those that sound share as few sets as they can; or else NULL.
rd_string_voice *rd_ensemble_vacant(const rd_ensemble *ensemble);

// Set the controls of its voices first.
void rd_ensemble_begin_block(const rd_ensemble *ensemble);
// Adds each lane of the set that starts at `set` to `sums`. `heard` drives all four.
void rd_ensemble_render_set(rd_string_voice *set, const f32x4 *heard, f32x4 *sums, int offset,
                            int frames);

typedef struct {
  double frequency, velocity, pickup;
  double t60, position; // or RD_FROM_MODEL
  int odd_harmonics;    // 0, 1 or RD_FROM_MODEL
} rd_pluck;

// The string and the touch that a model gives for a pluck.
typedef struct {
  const rd_string_model *model, *body_table;
  rd_blend blend;
  rd_touch touch;
} rd_plucked;

rd_plucked rd_plucked_of(const rd_string_model *model, const rd_string_model *body_table,
                         const rd_pluck *pluck);
void rd_string_scale_decay(rd_string *string, double factor);

// For a voice that has been stopped and given its controls. At velocity 0 it is left open to input.
void rd_string_voice_pluck(rd_string_voice *voice, double note, const rd_plucked *plucked);
