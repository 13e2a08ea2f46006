// What an instrument can be asked to do, and raw MIDI 1.0 messages as such requests.
#pragma once

#include "dsp/instrument/program.h"

typedef enum {
  RD_NOTE_ON,
  RD_NOTE_OFF,
  RD_CONTROLLER,
  RD_BEND,
  RD_RELEASE_ALL,
  RD_PRESSURE,
  RD_WHEEL,
  RD_SYSTEM_EXCLUSIVE,
  RD_SYSTEM_RESET,
  RD_IGNORED,
} rd_instrument_event_type;

enum { RD_EVERY_CHANNEL = -1 };

typedef struct {
  rd_instrument_event_type type;
  int channel;   // from 0, or RD_EVERY_CHANNEL
  double number; // a key or a controller
  double value;  // of a controller, a bend, a pressure, or the velocity of a note off
  double order;  // how many notes have been asked for, this one included
  double frames; // of a note on, as in rd_key_press
  rd_key_touch touch;
} rd_instrument_event;

// Sets the type, the channel, the number, the value and the velocity. A channel message must be
// whole.
void rd_decode_midi(rd_instrument_event *event, const double *bytes);
