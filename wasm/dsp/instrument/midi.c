#include "dsp/instrument/midi.h"

#include "dsp/instrument/channels.h"

enum { NOTE_OFF = 8, NOTE_ON, KEY_PRESSURE, CONTROLLER, PROGRAM, CHANNEL_PRESSURE, WHEEL };
enum { SYSTEM_EXCLUSIVE = 0xf0, SYSTEM_RESET = 0xff };

void rd_decode_midi(rd_instrument_event *event, const double *bytes) {
  int status = (int)bytes[0], kind = status >> 4;
  event->channel = status & 0xf;
  if (kind > WHEEL || kind == PROGRAM) {
    event->channel = 0;
    event->type = status == SYSTEM_EXCLUSIVE ? RD_SYSTEM_EXCLUSIVE
                  : status == SYSTEM_RESET   ? RD_SYSTEM_RESET
                                             : RD_IGNORED;
    return;
  }
  double last = bytes[kind == CHANNEL_PRESSURE ? 1 : 2];
  event->number = kind == CHANNEL_PRESSURE ? RD_EVERY_KEY : bytes[1];
  event->value = event->touch.velocity = last / RD_HIGHEST_DATA;
  if (kind == NOTE_ON || kind == NOTE_OFF) {
    event->type = kind == NOTE_ON && last > 0 ? RD_NOTE_ON : RD_NOTE_OFF;
  } else if (kind == CONTROLLER) {
    event->type = RD_CONTROLLER;
    event->value = last;
  } else if (kind == WHEEL) {
    event->type = RD_WHEEL;
    event->value = (RD_DATA_MSB * last + bytes[1]) / RD_WIDE_CENTRE - 1;
  } else {
    event->type = RD_PRESSURE;
  }
}
