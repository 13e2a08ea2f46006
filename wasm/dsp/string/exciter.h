// What one pluck feeds into its string. The pick, the pick-up and the body's table all commute with
// the string, so they are applied here, and cost nothing once the attack is over.
#pragma once

#include "dsp/string/model.h"

typedef struct {
  double velocity, brightness;
  double position, pickup; // fractions of the string's length; 0 for no effect
} rd_touch;

// Subtracts the reflection from the near end of the string.
typedef struct {
  float *past;
  int delay, head; // a delay of 0 turns it off
  float fraction;
} rd_comb;

typedef struct {
  float coefficient, state;
} rd_lowpass;

typedef struct {
  const rd_string_model *source; // whose tables are being read; NULL once the pluck is over
  rd_excitation_reader body, tables[2];
  float impulse;
  rd_lowpass slope, tone, shelf;
  float treble;
  rd_comb combs[2];
  int tail; // frames to go after the tables have ended
} rd_exciter;

// Gives it memory for periods of up to `longest_period` frames.
void rd_exciter_init(rd_exciter *exciter, rd_pool *pool, int longest_period);

// `frequency` is that of the loop as it is played. A body's excitation stands in for the notes'.
void rd_exciter_start(rd_exciter *exciter, const rd_string_model *model,
                      const rd_string_model *body, const rd_blend *blend, const rd_touch *touch,
                      double frequency, double sample_rate);

// Call at each block boundary.
void rd_exciter_begin_block(rd_exciter *exciter);

// Adds to one lane of `drive`.
void rd_exciter_add(rd_exciter *exciter, f32x4 *drive, int lane, int frames);
