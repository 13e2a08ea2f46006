// A fitted excitation feeds its string for many periods, and holds what the loop cannot play: the
// knock of the body, and partials that the loop has out of tune. On a loop whose resonances have
// moved, by transposition, a bend or stiffness, those would build up. A tie follows how far the two
// have drifted apart, so that the string can be left to ring on with what it holds.
#pragma once

#include "dsp/string/model.h"

// A zeroed one is no tie, and never drifts.
typedef struct {
  rd_string string;       // the note's own
  double probe;           // the note's, or 0 once the tie is over
  f64x2 lags;             // the phases of the note's own loop there, and further up
  double slip, drift;     // radians by which the played loop differs: a block, and so far
  double semitones;       // of tuning, at the pluck
  double lead_rate, lead; // radians that a change of pitch adds: a semitone and block, and so far
  double blow, knock;     // frames: of the blow that are still to come, and of the knock after it
  double calm, calm_step; // the wait for full vibrato, and what a block takes off it, in swells
  bool is_holding;        // stiffness back
} rd_tie;

// `frequency` is that of the loop as it is played, with `semitones` of tuning.
void rd_tie_start(rd_tie *tie, const rd_note *note, double frequency, double semitones,
                  double sample_rate);

// Call when the string is tuned. Its loss does not count: that moves no resonance far.
void rd_tie_retune(rd_tie *tie, const rd_string *played, double sample_rate);

// Call after the first tuning. True if the loop would drift too far before the knock is over. It
// must then do without the stiffness control, for as long as the tie `is_holding`.
bool rd_tie_holds_back(rd_tie *tie);

// Vibrato would part the loop from its excitation, so it swells from 0 to 1 after the attack.
static inline double rd_tie_vibrato_share(const rd_tie *tie) {
  return rd_clamp(1 - tie->calm, 0, 1);
}

// Call at each block boundary. True once, when the excitation should fade out in `fade` frames.
bool rd_tie_begin_block(rd_tie *tie, double semitones, double fade);
