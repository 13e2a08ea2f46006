// Where a bow or a mallet touches a model.
//
// An impulse j adds j * pushes to the real parts of the states, and the point moves at the sum of
// senses times those parts. Each mode's sense has the sign of its push, so the modes have masses,
// and the point gives back no more energy than it took. The signs and phases of a fit are left to
// the output gains.
#pragma once

#include "dsp/modal/modes/mode_states.h"

typedef struct {
  f32x4 *pushes, *senses; // a group each
} rd_contact_point;

// What a bow has to overcome. The mode that it sounds has a mass of 1.
typedef struct {
  int mode;
  // The compliance of the harmonics that are in tune, over the square of the whole point's. On a
  // string, that is twice the bow's distance from the end, or somewhat less. A lone mode has 0.
  float stringiness;
} rd_bowed_tone;

// `struck` has the states of a strike, whose peak sets the level, and is left ringing. `pitch` is
// the note to aim for, in cycles a sample before tuning, or 0. Returns false if nothing can sound.
bool rd_place_bow(rd_contact_point point, rd_mode_states *struck, rd_summer *summer, double pitch,
                  rd_bowed_tone *tone);

// For a mallet of mass 1, whose full rebound at a speed of 1 is a plain strike. The strongest mode
// has the mass 1 / mobility.
void rd_place_mallet(rd_contact_point point, const rd_modal_model *model, double mobility);
