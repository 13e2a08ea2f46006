// What one pluck feeds into its string. The pick, the pick-up and the body's table all commute with
// the string, so they are applied here, and cost nothing once the attack is over.
#pragma once

#include "dsp/string/tones.h"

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
  float table_level, table_fall; // and what it loses a frame
  float impulse;
  rd_tones tones;
  bool is_feeding;       // the string
  bool has_table_beside; // the first table is heard beside the string, instead of feeding it
  rd_lowpass slope, tone, shelf, shelf_beside;
  float bass, treble;
  rd_comb combs[2];
  int tail; // frames to go after what feeds the string has ended
} rd_exciter;

// Gives it memory for periods of up to `longest_period` frames.
void rd_exciter_init(rd_exciter *exciter, rd_pool *pool, int longest_period);

// A body's excitation stands in for the notes'.
void rd_exciter_start(rd_exciter *exciter, const rd_string_model *model,
                      const rd_string_model *body, const rd_blend *blend, const rd_touch *touch,
                      const rd_tuned_loop *tuning);

// Fades its tables out in `frames`, and leaves the string to ring on with what it holds.
static inline void rd_exciter_hand_over(rd_exciter *exciter, double frames) {
  exciter->table_fall = (float)(1 / frames);
}

// Call at each block boundary.
void rd_exciter_begin_block(rd_exciter *exciter);

// While it is feeding: adds to one lane of `drive`.
void rd_exciter_add(rd_exciter *exciter, f32x4 *drive, int lane, int frames);

// While it has a table beside the string: adds that to a lane, at `level`, times `fade` for each
// frame.
void rd_exciter_add_beside(rd_exciter *exciter, f32x4 *sums, int lane, float level, float fade,
                           int frames);
