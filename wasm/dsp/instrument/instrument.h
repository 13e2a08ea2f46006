// The instrument processor: notes and MIDI go to channels, to keys, to their programs' zones, and
// so to one pool of voices.
#pragma once

#include "dsp/host/processor.h"
#include "dsp/instrument/midi.h"
#include "dsp/instrument/sympathy.h"

// Its controls are the string processor's, and then its own.
enum {
  RD_INSTRUMENT_TUNING,
  RD_INSTRUMENT_DECAY,
  RD_INSTRUMENT_BRIGHTNESS,
  RD_INSTRUMENT_STIFFNESS,
  RD_INSTRUMENT_VIBRATO,
  RD_INSTRUMENT_VIBRATO_RATE,
  RD_INSTRUMENT_BODY_TUNING,
  RD_INSTRUMENT_BODY_DECAY,
  RD_INSTRUMENT_LEVEL,
  RD_INSTRUMENT_BOW_VELOCITY,
  RD_INSTRUMENT_BOW_FORCE,
  RD_INSTRUMENT_RESONANCE,
  RD_INSTRUMENT_CONTROLS
};

// Its parts are an rd_program for each channel, and then the gains of a modal model. The last is
// never in force: it is the rd_long_message of an event.
enum {
  RD_INSTRUMENT_GAINS = RD_MIDI_CHANNELS,
  RD_MESSAGE_PART = RD_INSTRUMENT_GAINS + RD_GAIN_PARTS
};
_Static_assert(RD_MESSAGE_PART < (int)RD_PARTS, "too many parts");
RD_CHECK_EVENT_SIZE(rd_instrument_event);

typedef struct {
  int count;
  uint8_t bytes[];
} rd_long_message;

typedef struct {
  double sample_rate;
  int voices, channels;
  double release;       // as in rd_keys
  const double *tuning; // as in rd_midi_channels
  bool is_tempered;
  double variation; // these two as in rd_morph_request
} rd_instrument_setup;

enum { RD_KEPT_EARLY_OFFS = 32 };

typedef struct {
  rd_pool pool;
  rd_midi_channels channels;
  rd_sympathy sympathy;
  bool is_tempered;
  double variation;
  rd_prepared *loaded; // the rd_shared_model of the next change, whole or not; held
  // The latest note offs that had no note. Each drops one that it was asked for after.
  rd_instrument_event early_offs[RD_KEPT_EARLY_OFFS];
  int next_early_off;
  float level, level_before; // at the end and the start of this block
  float resonance;
} rd_instrument;

extern const rd_processor rd_instrument_processor;

// NULL without memory. It is silent until it is given programs.
rd_instrument *rd_instrument_new(const rd_instrument_setup *setup);
