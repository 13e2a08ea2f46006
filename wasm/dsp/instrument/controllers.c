#include "dsp/instrument/controllers.h"

enum {
  MODULATION = 1,
  DATA_MSB = 6,
  VOLUME = 7,
  PAN = 10,
  EXPRESSION = 11,
  DATA_LSB = 38,
  SUSTAIN = 64,
  SOSTENUTO = 66,
  SOFT_PEDAL = 67,
  BRIGHTNESS = 74,
  DATA_INCREMENT = 96,
  DATA_DECREMENT = 97,
  UNREGISTERED_LSB = 98,
  UNREGISTERED_MSB = 99,
  REGISTERED_LSB = 100,
  REGISTERED_MSB = 101,
  ALL_SOUND_OFF = 120,
  RESET_CONTROLLERS = 121,
  ALL_NOTES_OFF = 123, // and so do the four modes that follow it
};
enum { MSB = RD_DATA_MSB, SWITCH_ON = 64, CENTS = 100 };

static int with_lsb(int number, int lsb) {
  return number - number % MSB + lsb;
}

// A bend range steps by a cent, and carries at a semitone. Coarse tuning steps by a semitone.
static int stepped(int parameter, int value, int step) {
  if (parameter == RD_BEND_RANGE) {
    int cents = rd_min(rd_max(value / MSB * CENTS + value % MSB + step, 0), MSB * CENTS - 1);
    return cents / CENTS * MSB + cents % CENTS;
  }
  int next = value + step * (parameter == RD_COARSE_TUNING || parameter == RD_MPE_ZONE ? MSB : 1);
  return next >= 0 && next < MSB * MSB ? next : value;
}

static void enter_data(rd_midi_channels *channels, int index, int number, int data) {
  const rd_midi_channel *channel = &channels->of[index];
  int chosen = channel->chosen, part = channel->part;
  if (chosen >= RD_PARAMETERS) return;
  int last = channel->parameters[chosen];
  int value = number == DATA_MSB   ? data * MSB
              : number == DATA_LSB ? with_lsb(last, data)
                                   : stepped(chosen, last, number == DATA_INCREMENT ? 1 : -1);
  // The members of a zone have one bend range.
  bool is_shared = chosen == RD_BEND_RANGE && part != index;
  for (int i = 0; i < RD_MIDI_CHANNELS; i++) {
    if (i != index && !(is_shared && i != part && channels->of[i].part == part)) continue;
    channels->of[i].parameters[chosen] = value;
    rd_channel_refresh(channels, i);
  }
  if (chosen == RD_MPE_ZONE && number != DATA_LSB && (index == 0 || index == RD_MIDI_CHANNELS - 1))
    rd_channels_set_zone(channels, index, value / MSB);
}

void rd_change_controller(rd_midi_channels *channels, int index, int number, int value) {
  rd_midi_channel *channel = &channels->of[index];
  rd_keys *keys = &channels->keys;
  switch (number) {
  case MODULATION: channel->modulation = value; break;
  case VOLUME: channel->volume = value; break;
  case PAN: channel->pan = value; break;
  case EXPRESSION: channel->expression = value; break;
  case BRIGHTNESS: channel->brightness = value; break;
  case SUSTAIN: rd_keys_sustain(keys, index, value); return;
  case SOSTENUTO: rd_keys_sostenuto(keys, index, value >= SWITCH_ON); return;
  case SOFT_PEDAL: keys->pedals[index].soft = value; return;
  case REGISTERED_MSB: channel->chosen = value * MSB + channel->chosen % MSB; return;
  case REGISTERED_LSB: channel->chosen = with_lsb(channel->chosen, value); return;
  case UNREGISTERED_MSB:
  case UNREGISTERED_LSB: channel->chosen = RD_NO_PARAMETER; return;
  case DATA_MSB:
  case DATA_LSB:
  case DATA_INCREMENT:
  case DATA_DECREMENT: enter_data(channels, index, number, value); return;
  case ALL_SOUND_OFF: rd_keys_stop(keys, index, true); return;
  case RESET_CONTROLLERS:
    for (int i = 0; i < RD_MIDI_CHANNELS; i++) {
      if (i == index || channels->of[i].part == index) rd_channel_reset_controllers(channels, i);
    }
    return;
  default:
    if (number >= ALL_NOTES_OFF) rd_keys_lift(keys, index, RD_EVERY_KEY, 0);
    return;
  }
  rd_channel_refresh(channels, index);
}
