#include "dsp/instrument/channels.h"

#include <string.h>

// In semitones, by General MIDI and by MPE.
enum { USUAL_BEND_RANGE = 2, MEMBER_BEND_RANGE = 48 };
// Half a semitone, in 128ths, by General MIDI 2.
enum { USUAL_MODULATION_RANGE = 64 };
enum { HIGHEST_WIDE = RD_DATA_MSB * RD_DATA_MSB - 1 };

// By the curve of General MIDI.
static float gain_of(int value, int highest) {
  return (float)value * (float)value / ((float)highest * (float)highest);
}

static double tuning_of(int fine, int coarse) {
  int semitones = coarse / RD_DATA_MSB - RD_DATA_CENTRE;
  return semitones + (double)(fine - RD_WIDE_CENTRE) / RD_WIDE_CENTRE;
}

static double bend_of(const rd_midi_channel *channel) {
  const int *values = channel->parameters;
  int range_cents =
      100 * (values[RD_BEND_RANGE] / RD_DATA_MSB) + values[RD_BEND_RANGE] % RD_DATA_MSB;
  return channel->bend + channel->wheel * range_cents / 100 +
         tuning_of(values[RD_FINE_TUNING], values[RD_COARSE_TUNING]);
}

static float brightness_of(const rd_midi_channel *channel) {
  return (float)(channel->brightness - RD_DATA_CENTRE) / RD_DATA_CENTRE;
}

double rd_channel_pitch_of(const rd_midi_channels *channels, int channel, double key) {
  const float *octave = channels->of[channel].octave;
  int below = (int)key, above = rd_min(below + 1, RD_KEYS - 1);
  double low = channels->tuning[below] + octave[below % 12],
         high = channels->tuning[above] + octave[above % 12];
  return key + low + (key - below) * (high - low);
}

// An MPE member's controls belong to its note, for as long as the key is down.
static void refresh_key(const rd_midi_channels *channels, rd_key *key) {
  if (key->is_down && key->part != key->channel) {
    const rd_midi_channel *member = &channels->of[key->channel];
    key->bend = bend_of(member);
    key->expression.brightness = brightness_of(member);
    key->expression.swell = 1 + key->expression.pressure;
  }
  key->expression.pitch = rd_channel_pitch_of(channels, key->channel, key->number) + key->bend;
}

static void refresh_keys(rd_midi_channels *channels, int channel) {
  RD_EACH_KEY (key, &channels->keys) {
    if (key->channel == channel) refresh_key(channels, key);
  }
}

void rd_channel_shape_press(const rd_midi_channels *channels, rd_key_press *press) {
  const rd_midi_channel *channel = &channels->of[press->key.channel];
  press->key.part = channel->part;
  press->key.is_down = true;
  press->key.expression = (rd_note_expression){.pressure = channel->pressure, .swell = 1};
  refresh_key(channels, &press->key);
  press->request.channel = &channels->of[channel->part].follows;
}

void rd_channel_refresh(rd_midi_channels *channels, int index) {
  rd_midi_channel *channel = &channels->of[index];
  float gain =
      gain_of(channel->volume, RD_HIGHEST_DATA) * gain_of(channels->master_volume, HIGHEST_WIDE);
  // At equal power, with 0 and 1 both hard left so that 64 is the centre.
  double angle = RD_PI / 2 * rd_max(channel->pan - 1, 0) / (RD_HIGHEST_DATA - 1);
  bool pans = channels->keys.voices.mix.channels > 1 && channel->pan != RD_DATA_CENTRE;
  channel->follows = (rd_channel_expression){
      .semitones = bend_of(channel) + tuning_of(channels->master_fine, channels->master_coarse),
      .brightness = brightness_of(channel),
      .vibrato = (float)(channel->modulation * channel->parameters[RD_MODULATION_RANGE]) /
                 (RD_HIGHEST_DATA * RD_DATA_MSB),
      .gains = {pans ? gain * (float)(M_SQRT2 * cos(angle)) : gain,
                pans ? gain * (float)(M_SQRT2 * sin(angle)) : gain},
      .expression = gain_of(channel->expression, RD_HIGHEST_DATA)};
  if (channel->part != index) refresh_keys(channels, index);
}

void rd_channels_refresh(rd_midi_channels *channels) {
  for (int channel = 0; channel < RD_MIDI_CHANNELS; channel++) {
    rd_channel_refresh(channels, channel);
    refresh_keys(channels, channel);
  }
}

void rd_channel_set_pressure(rd_midi_channels *channels, int channel, double number,
                             float pressure) {
  if (number == RD_EVERY_KEY) channels->of[channel].pressure = pressure;
  RD_EACH_KEY (key, &channels->keys) {
    bool is_meant = key->channel == channel || key->part == channel;
    if (!is_meant || !key->is_down || (number != RD_EVERY_KEY && key->number != number)) continue;
    key->expression.pressure = pressure;
    refresh_key(channels, key);
  }
}

void rd_channel_reset_controllers(rd_midi_channels *channels, int index) {
  rd_midi_channel *channel = &channels->of[index];
  channel->wheel = channel->bend = 0;
  channel->expression = RD_HIGHEST_DATA;
  channel->modulation = channels->keys.pedals[index].soft = 0;
  channel->chosen = RD_NO_PARAMETER;
  rd_channel_set_pressure(channels, index, RD_EVERY_KEY, 0);
  rd_keys_sostenuto(&channels->keys, index, false);
  rd_keys_sustain(&channels->keys, index, 0);
  rd_channel_refresh(channels, index);
}

void rd_channels_reset(rd_midi_channels *channels) {
  memcpy(channels->tuning, channels->first_tuning, sizeof channels->tuning);
  channels->master_volume = HIGHEST_WIDE;
  channels->master_fine = channels->master_coarse = RD_WIDE_CENTRE;
  for (int i = 0; i < RD_MIDI_CHANNELS; i++) {
    rd_keys_stop(&channels->keys, i, true);
    channels->of[i] =
        (rd_midi_channel){.part = i,
                          .volume = RD_HIGHEST_DATA,
                          .pan = RD_DATA_CENTRE,
                          .brightness = RD_DATA_CENTRE,
                          .parameters = {[RD_BEND_RANGE] = USUAL_BEND_RANGE * RD_DATA_MSB,
                                         [RD_FINE_TUNING] = RD_WIDE_CENTRE,
                                         [RD_COARSE_TUNING] = RD_WIDE_CENTRE,
                                         [RD_MODULATION_RANGE] = USUAL_MODULATION_RANGE}};
    rd_channel_reset_controllers(channels, i);
  }
  rd_channels_refresh(channels);
}

// A channel that changes sides loses its notes and its controllers, and gets its side's range.
static void assign(rd_midi_channels *channels, int index, int part) {
  rd_midi_channel *channel = &channels->of[index];
  if (channel->part != part) {
    rd_keys_stop(&channels->keys, index, false);
    channel->part = part;
    channel->brightness = RD_DATA_CENTRE;
    rd_channel_reset_controllers(channels, index);
  }
  channel->parameters[RD_BEND_RANGE] =
      (part == index ? USUAL_BEND_RANGE : MEMBER_BEND_RANGE) * RD_DATA_MSB;
  rd_channel_refresh(channels, index);
}

void rd_channels_set_zone(rd_midi_channels *channels, int master, int members) {
  // The newer zone takes what it needs from the other.
  int last = RD_MIDI_CHANNELS - 1;
  for (int step = 0; step <= last; step++) {
    int index = master == 0 ? step : last - step, part = channels->of[index].part;
    if (step <= members && members > 0) {
      assign(channels, index, master);
    } else if (part != index && part == master) {
      assign(channels, index, index);
    }
  }
}
