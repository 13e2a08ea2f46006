// One polarization of one note: it keeps a lane in tune with the controls, and knows when it ends.
#pragma once

#include "dsp/string/exciter.h"
#include "dsp/string/frets.h"
#include "dsp/string/tie.h"

// Voices follow those before RD_STRING_VIBRATO smoothly.
typedef enum {
  RD_STRING_TUNING,
  RD_STRING_DECAY,
  RD_STRING_BRIGHTNESS,
  RD_STRING_STIFFNESS,
  RD_STRING_VIBRATO,
  RD_STRING_VIBRATO_RATE,
  RD_STRING_BODY_TUNING,
  RD_STRING_BODY_DECAY,
  RD_STRING_CONTROLS
} rd_string_control;

typedef struct {
  rd_lanes *lanes;
  int lane;
  double sample_rate;

  float controls[RD_STRING_CONTROLS]; // its owner sets them, before its start and each block

  double note;     // the number of its pluck; 0 when it is free
  bool is_open;    // waits for input instead of ending when it is quiet
  bool is_leaving; // has been stolen, and is fading out
  bool is_quiet;
  float envelope, loudest;

  rd_string string; // as it was plucked
  rd_frets frets;   // as the controls have made it
  rd_partials partials;
  f64x2 poles[RD_MAX_TRIMS]; // the loop's, for each partial, with angles as multiples of `angle`
  double angle;              // of the loop's fundamental
  double trim_angle;         // the one for which the trims were set
  double settings[RD_STRING_VIBRATO];
  bool is_stale;                     // the loop has yet to follow the settings
  double design_wait;                // seconds until it may
  double stiffness_goal;             // the control, once the attack of a tied excitation is over
  double bend, bend_goal, bend_step; // semitones, and semitones a block
  double vibrato_phase;
  double semitones; // of tuning, bend and vibrato together
  double travel;    // semitones, up and down, since the pitch was last at rest
  rd_tie tie;
  rd_exciter exciter;
} rd_string_voice;

// Starts a free voice, without exciting it.
rd_tuned_loop rd_string_voice_start(rd_string_voice *voice, double note, const rd_blend *blend);
void rd_string_voice_stop(rd_string_voice *voice);

// Adds a decay, unless a faster one has been added.
void rd_string_voice_damp(rd_string_voice *voice, double t60);
void rd_string_voice_bend(rd_string_voice *voice, double semitones, double seconds);

// Call at each block boundary, unless it is free.
void rd_string_voice_begin_block(rd_string_voice *voice);

// Voices with the least are stolen first.
double rd_string_voice_priority(const rd_string_voice *voice);
