// The state of the 16 MIDI channels, and what the notes of each follow because of it.
#pragma once

#include "dsp/instrument/keys.h"

enum { RD_HIGHEST_DATA = 127, RD_DATA_MSB = 128, RD_DATA_CENTRE = 64, RD_WIDE_CENTRE = 64 * 128 };

// Registered parameters, by their numbers.
typedef enum {
  RD_BEND_RANGE,
  RD_FINE_TUNING,
  RD_COARSE_TUNING,
  RD_MODULATION_RANGE = 5,
  RD_MPE_ZONE,
  RD_PARAMETERS,
  RD_NO_PARAMETER = RD_DATA_MSB * RD_DATA_MSB - 1
} rd_parameter;

typedef struct {
  int part;     // whose program, pedals and expression its notes have: itself, or its MPE master
  double wheel; // from -1 to 1
  double bend;  // semitones, asked for as such
  int volume, expression, pan, modulation, brightness;
  float pressure;                // from 0 to 1
  int chosen;                    // the registered parameter that data entry sets
  int parameters[RD_PARAMETERS]; // of 14 bits
  float octave[12];              // semitones on each key of an octave
  rd_channel_expression follows; // made from the rest
} rd_midi_channel;

typedef struct {
  rd_keys keys;
  rd_midi_channel of[RD_MIDI_CHANNELS];
  // Semitones from equal temperament at 440 Hz, for each key: now, and after a reset.
  double tuning[RD_KEYS], first_tuning[RD_KEYS];
  int master_volume, master_fine, master_coarse; // of 14 bits
} rd_midi_channels;

// As it was made, with every sound ended.
void rd_channels_reset(rd_midi_channels *channels);
// What "reset all controllers" resets: not the volume, the pan, or the parameters' values.
void rd_channel_reset_controllers(rd_midi_channels *channels, int index);

// Call them after changing a channel, and after changing anything else.
void rd_channel_refresh(rd_midi_channels *channels, int index);
void rd_channels_refresh(rd_midi_channels *channels);

// Of one key, or of RD_EVERY_KEY.
void rd_channel_set_pressure(rd_midi_channels *channels, int channel, double number,
                             float pressure);

// As a MIDI number, before any bend.
double rd_channel_pitch_of(const rd_midi_channels *channels, int channel, double key);
// Fills in the part and the expression of a press that has its number and its channel.
void rd_channel_shape_press(const rd_midi_channels *channels, rd_key_press *press);

// Gives an MPE zone `members` channels beside its master, which is the first or the last.
void rd_channels_set_zone(rd_midi_channels *channels, int master, int members);
