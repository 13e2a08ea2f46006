// One note as it sounds, of whatever kind, and what a kind of voice has to provide.
#pragma once

#include "dsp/host/prepared.h"
#include "dsp/modal/voice.h"
#include "dsp/string/body.h"
#include "dsp/string/ensemble.h"

// What the notes of a channel follow.
typedef struct {
  double semitones;
  float brightness;
  float vibrato;         // semitones to either side
  float gains[RD_SIDES]; // of volume and pan
  float expression;      // a further gain, or the speed of a bow
} rd_channel_expression;

// What one note follows beside that.
typedef struct {
  double pitch; // as a MIDI number, at 440 Hz
  float brightness;
  float pressure; // from 0 to 1, on a bow
  float swell;    // a gain on any other note
} rd_note_expression;

// What voices play, with the parts of it that belong to one processor.
typedef struct rd_source {
  const struct rd_voice_kind *kind;
  rd_prepared *owner; // held for as long as the source sounds
  int most_voices;

  rd_modal_model *own_model; // whose gains can move; or NULL
  const rd_string_model *strings, *body_table;
  rd_body *bodies[RD_SIDES];     // one for the even outputs, and one for the odd
  float bus[RD_SIDES][RD_BLOCK]; // into them

  bool is_listed, is_sounding; // the second since the last block began
  struct rd_source *next;
} rd_source;

// How a note begins.
typedef struct {
  rd_source *source;
  const rd_channel_expression *channel;
  const rd_note_expression *note;
  double strength; // its level beside other notes, which is the square of its velocity
  double level;    // of the blow or the pluck

  rd_modal_model *model;
  double pitch; // of the model as it stands, as a MIDI number
  float hardness;
  const rd_tone_curve *curve; // or NULL
  bool is_bowed;
  float force, bowed_hertz; // the model's own frequency that the bow aims at

  float position; // of a pick, or RD_FROM_MODEL
} rd_voice_spec;

typedef struct {
  rd_source *source; // NULL while it is free
  const rd_channel_expression *channel;
  const rd_note_expression *note; // NULL once it follows nothing any more
  double start, start_pitch;
  double strength;
  bool is_stolen;
  bool is_bowed, is_bow_lifted;
  float force;

  // Of modes.
  double ratio; // at the start
  double vibrato_phase;
  f32x4 glided;      // the gains, the brightness and the bend, as they follow their goals
  double bend_ratio; // of `semitones`
  float semitones, start_energy;
  rd_modal_voice modes;

  // Of a string.
  rd_string_voice *string;
  float output_level;
  float gains[RD_SIDES], wanted_gains[RD_SIDES];
} rd_voice;

// The controls of the whole processor in the present block.
typedef struct {
  // As a string numbers them. Modes take the tuning, the decay, the brightness and the vibrato's
  // rate.
  float shared[RD_STRING_CONTROLS];
  rd_stroke bowing;
} rd_voice_controls;

enum {
  RD_MOST_VOICES = 128,
  RD_SPARE_VOICES = 16,
  RD_VOICE_SLOTS = RD_MOST_VOICES + RD_SPARE_VOICES
};

// The pool (voices.h).
typedef struct {
  double sample_rate;
  rd_voice_controls controls;
  rd_mix mix;
  rd_voice *slots;
  int slot_count, used; // no slot from `used` on is in use
  rd_source *sources;   // that sound

  rd_pool modal_pool, string_pool;
  int modal_groups; // that each voice has room for
  rd_voice_stage stage;
  rd_ensemble ensemble;
} rd_voices;

typedef struct rd_voice_kind {
  // Between renders: makes room in every voice for `size`, in the kind's own units.
  bool (*reserve)(rd_voices *voices, int size);

  // The voice has its common fields. Returns false if it cannot sound.
  bool (*start)(rd_voices *voices, rd_voice *voice, const rd_voice_spec *spec);
  // Takes up its expression and the controls, ahead of each block and of its own first frame.
  void (*set)(rd_voices *voices, rd_voice *voice);
  void (*damp)(rd_voices *voices, rd_voice *voice, float nepers_a_frame, bool is_prompt);
  // The first fades it out soon, and the second frees it now.
  void (*steal)(rd_voices *voices, rd_voice *voice);
  void (*cut)(rd_voices *voices, rd_voice *voice);
  bool (*sounds)(const rd_voice *voice);
  float (*share_left)(rd_voice *voice); // of its amplitude

  // For all its voices at once. The second adds to the mix whatever that does not sum itself.
  void (*begin_block)(rd_voices *voices);
  void (*render)(rd_voices *voices, int frames);
} rd_voice_kind;

// Their sizes are groups of modes, and strings.
extern const rd_voice_kind rd_modal_kind, rd_string_kind;

// The next voice in use after `voice`, or the first after NULL; or else NULL.
static inline rd_voice *rd_next_voice(const rd_voices *voices, rd_voice *voice) {
  for (voice = voice ? voice + 1 : voices->slots; voice < voices->slots + voices->used; voice++) {
    if (voice->source) return voice;
  }
  return NULL;
}
#define RD_EACH_VOICE(voice, voices) /* NOLINTNEXTLINE(bugprone-macro-parentheses) */              \
  for (rd_voice *voice = NULL; (voice = rd_next_voice(voices, voice));)

// The gains, the brightness, and the semitones from its start that a voice is asked to have.
enum { RD_BRIGHTNESS_GOAL = RD_SIDES, RD_BEND_GOAL };
static inline f32x4 rd_voice_goals(const rd_voices *voices, const rd_voice *voice) {
  const rd_channel_expression *channel = voice->channel;
  const rd_note_expression *note = voice->note;
  float gain = voice->is_bowed ? 1 : channel->expression * note->swell;
  float brightness =
      voices->controls.shared[RD_STRING_BRIGHTNESS] + channel->brightness + note->brightness;
  return (f32x4){gain * channel->gains[0], gain * channel->gains[1],
                 (float)rd_clamp(brightness, -2, 2),
                 (float)(note->pitch + channel->semitones - voice->start_pitch)};
}
