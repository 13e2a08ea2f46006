// A string model (web/lib/models/string.js), and the string that it gives at any pitch.
#pragma once

#include "dsp/blocks/excitation.h"
#include "dsp/string/lanes.h"

// What is interpolated between notes.
typedef enum {
  RD_NOTE_DECAY,
  RD_NOTE_DAMPING,
  RD_NOTE_CORNER,
  RD_NOTE_INHARMONICITY,
  RD_NOTE_TONE,
  RD_NOTE_POSITION,
  RD_NOTE_LEVEL,
  RD_NOTE_TRAITS
} rd_note_trait;

// A partial that lies apart from the loop's own, or its twin. The zero and the pole of its trim are
// given as factors on the decay and the frequency of the loop's pole.
typedef struct {
  int number;
  f64x2 from, to;
} rd_partial;

typedef struct {
  int count;
  rd_partial items[RD_MAX_TRIMS];
} rd_partials;

typedef struct {
  double frequency;
  double traits[RD_NOTE_TRAITS];
  bool odd_harmonics;
  rd_partials partials;
  rd_excitation excitation;
  double table_period; // of the loop, in samples of that excitation
} rd_note;

// It stays after it has been replaced, for as long as a voice reads its tables.
typedef struct rd_string_model {
  rd_pool pool;
  struct rd_string_model *older;
  int note_count;
  rd_note *notes; // rising
  // A body has no notes, but may have an excitation.
  rd_excitation excitation;
  double excitation_gain;
} rd_string_model;

typedef struct {
  double frequency;
  double loop_frequency; // where the other partials would have the fundamental
  double traits[RD_NOTE_TRAITS];
  bool odd_harmonics;
  int partial_count;
  rd_partial_spec partials[RD_MAX_OWN_PARTIALS];
  rd_excitation_spec excitation;
} rd_note_spec;

// The notes of a string model, or the excitation of a body.
typedef struct {
  int note_count;
  const rd_note_spec *notes; // rising
  rd_excitation_spec excitation;
} rd_string_spec;

// NULL without memory.
rd_string_model *rd_string_model_new(const rd_string_spec *spec, double sample_rate);

typedef struct {
  rd_string string; // of the loop
  double traits[RD_NOTE_TRAITS];
  const rd_partials *partials; // of the nearest note
  f64x2 fundamental_ratio;     // the fundamental's `to`
  const rd_note *neighbours[2];
  double weights[2];
} rd_blend;

// The string whose fundamental is `frequency`.
void rd_string_model_blend(const rd_string_model *model, double frequency, rd_blend *blend);
