// What a channel plays: a model of any kind, and how a note of it becomes a voice.
#pragma once

#include "dsp/instrument/library.h"
#include "dsp/modal/modes/gains.h"
#include "dsp/voices/voices.h"

// As in web/lib/models/instrument.js.
typedef struct {
  float pedal_range[2];
  double highest_damper;
  float soft_pedal, resonance;
} rd_piano;

typedef struct {
  rd_pool pool;
  rd_source source;
  rd_prepared *shared;   // an rd_shared_model; NULL for a modal model
  int *turns;            // of its takes (zone_choice.h)
  const rd_piano *piano; // or NULL
  double pitch;          // in Hz, of a modal model as it stands
  bool takes_gains;      // as a modal model that all channels were given
  rd_gains_in_use gains;
} rd_program;

// One of `shared` and `modal` is given, and a string model has a `body`.
typedef struct {
  int voices;
  rd_prepared *shared;
  const rd_piano *piano;
  const rd_body_spec *body;
  const rd_modal_spec *modal;
  const double *order; // as for rd_model_init
  double pitch;
} rd_program_spec;

// Between renders. It also makes room in the voices. NULL without memory.
rd_prepared *rd_program_new(const rd_program_spec *spec, rd_voices *voices);

// How a key is struck.
typedef struct {
  double velocity; // from 0 to 1
  float hardness;  // of a mallet
  float position;  // of a pick, or RD_FROM_MODEL
  bool is_bowed;
  float force; // of a bow
} rd_key_touch;

typedef struct {
  rd_key_touch touch;
  const rd_channel_expression *channel;
  const rd_note_expression *note;
  double share;     // of its level
  float soft_pedal; // from 0 to 1
  bool is_tempered;
  double variation;
  uint32_t seed; // these three as in rd_morph_request
} rd_note_request;

// NULL for no sound. `release` gets the t60 that the model has for the note's damper, or 0.
rd_voice *rd_program_play(rd_program *program, rd_voices *voices, const rd_note_request *request,
                          double *release);
