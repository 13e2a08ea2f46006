// One strike or bow stroke on a model: its ringing modes, the model's attack, and any contact.
#pragma once

#include "dsp/blocks/excitation.h"
#include "dsp/modal/contact/contact.h"
#include "dsp/modal/mix.h"
#include "dsp/modal/strike.h"

typedef struct {
  double ratio;
  float decay, brightness;
  float gains[RD_SIDES]; // on the even and the odd outputs
  rd_stroke bowing;      // factors on a bow's
} rd_modal_controls;

typedef struct {
  double velocity, hardness;
  rd_contact_spec contact;
  const rd_tone_curve *curve; // or NULL
} rd_strike;

// What the voices of one processor share.
typedef struct {
  rd_mix *mix;
  rd_mode_states touched; // of the voice whose contact is being worked out
  c32x4 *tilted; // its gains and their changes, for each channel; or NULL if none is tilted
} rd_voice_stage;

// A zeroed one is silent, and has no room.
typedef struct {
  rd_modal_model *model;
  rd_ringing ringing;
  rd_ringing onset; // what a curve or a tilt took from the start of the sound, as it fades out
  rd_excitation_reader attack;
  rd_contact contact;
  rd_modal_controls controls;
  float tilt_scale;
  bool limits_peak;                  // as it was tilted from the start
  bool is_touched;                   // in this block, so `ringing` is not in the mix
  float level;                       // what dampers have left of the attack and of a contact
  float gains[RD_SIDES];             // that those two have glided to
  float last_brightness, last_scale; // of a contact's last block
} rd_modal_voice;

// Test the pool afterwards. Only a stage with `tilts` may play contacts that have a brightness.
void rd_voice_stage_init(rd_voice_stage *stage, rd_pool *pool, int groups, int channels,
                         bool tilts);

// The room that a voice needs for models of up to `groups`: two columns, and a contact's sound.
static inline int rd_modal_voice_room(int groups, int channels) {
  return 2 * groups + channels * (int)(RD_BLOCK * sizeof(float) / sizeof(c32x4));
}
// Between renders. Brings along what it has in its last room.
void rd_modal_voice_move(rd_modal_voice *voice, c32x4 *room);

static inline bool rd_modal_voice_sounds(const rd_modal_voice *voice) {
  return voice->ringing.live > 0 || voice->onset.live > 0 || voice->attack.source;
}

// Whether it has sound that the mix does not sum: the attack, or that of a contact.
static inline bool rd_modal_voice_is_direct(const rd_modal_voice *voice) {
  return voice->attack.source || voice->is_touched;
}

static inline bool rd_modal_voice_is_stolen(const rd_modal_voice *voice) {
  return voice->ringing.shape.end > 0;
}

// These take effect on the present frame. Only a silent voice may start.
void rd_modal_voice_start(rd_modal_voice *voice, rd_voice_stage *stage, rd_modal_model *model,
                          const rd_strike *strike, const rd_modal_controls *controls);
// Takes over what `source` is ringing with, on top of its own sound, which must have been hurried
// before this block began.
void rd_modal_voice_adopt(rd_modal_voice *voice, rd_mix *mix, rd_modal_model *model,
                          rd_mode_states *source);
// Fades it out within this block, so that it can start again at once.
void rd_modal_voice_cut(rd_modal_voice *voice, rd_mix *mix);

// In nepers a frame, in place of the last. Unless it is prompt, it may wait for the next hop.
void rd_modal_voice_damp(rd_modal_voice *voice, rd_mix *mix, float damper, bool is_prompt);
// Starts a short fade with the next block.
void rd_modal_voice_steal(rd_modal_voice *voice, const rd_mix *mix);

// Call the first before the mix begins a block, and the second after its model has glided.
void rd_modal_voice_set(rd_modal_voice *voice, const rd_modal_controls *controls);
void rd_modal_voice_begin_block(rd_modal_voice *voice, rd_voice_stage *stage);
// Adds its direct sound to the mix.
void rd_modal_voice_render(rd_modal_voice *voice, rd_mix *mix, int frames);

// For choosing among voices. A bow may not have spoken yet, so it counts as louder than any strike.
double rd_modal_voice_energy(rd_modal_voice *voice);
