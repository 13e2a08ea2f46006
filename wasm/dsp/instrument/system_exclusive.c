#include "dsp/instrument/system_exclusive.h"

#include <string.h>

enum { NOT_REAL_TIME = 0x7e, REAL_TIME = 0x7f, ROLAND = 0x41, YAMAHA = 0x43 };
// The first sub-IDs of universal messages, and the second ones of each.
enum { DEVICE_CONTROL = 4, TUNING = 8, GENERAL_MIDI = 9 };
enum { MASTER_VOLUME = 1, MASTER_FINE_TUNING = 3, MASTER_COARSE_TUNING = 4 };
enum { DUMP = 1, NOTES = 2, BANKED_DUMP = 4, BANKED_NOTES = 7, OCTAVE = 8, FINE_OCTAVE = 9 };
enum { GM_ON = 1, GM2_ON = 3 };
// The maker or the kind, the device, and the two sub-IDs.
enum { HEADER = 4, NAME_LENGTH = 16 };

// What follows the maker and the device.
static const uint8_t GS_RESET[] = {0x42, 0x12, 0x40, 0x00, 0x7f, 0x00};
static const uint8_t XG_RESET[] = {0x4c, 0x00, 0x00, 0x7e, 0x00};

static bool goes_on_with(const uint8_t *bytes, int count, const uint8_t *rest, int length) {
  return count >= 2 + length && memcmp(bytes + 2, rest, length) == 0;
}

static bool is_reset(const uint8_t *bytes, int count) {
  if (bytes[0] == ROLAND) return goes_on_with(bytes, count, GS_RESET, sizeof GS_RESET);
  if (bytes[0] == YAMAHA) return goes_on_with(bytes, count, XG_RESET, sizeof XG_RESET);
  return bytes[0] == NOT_REAL_TIME && bytes[2] == GENERAL_MIDI &&
         (bytes[3] == GM_ON || bytes[3] == GM2_ON);
}

// `pitch` is a key and 14 bits of a semitone. All ones leave the key as it is.
static void tune_key(rd_midi_channels *channels, int key, const uint8_t pitch[3]) {
  if ((pitch[0] & pitch[1] & pitch[2]) == RD_HIGHEST_DATA) return;
  channels->tuning[key] =
      pitch[0] - key + (pitch[1] * RD_DATA_MSB + pitch[2]) / (2.0 * RD_WIDE_CENTRE);
}

// Three bytes name the channels, the highest first. A key then has cents, or 14 bits of two
// semitones.
static void tune_octaves(rd_midi_channels *channels, const uint8_t *data, int count, int size) {
  if (count < 3 + 12 * size) return;
  int mask = (data[0] * RD_DATA_MSB + data[1]) * RD_DATA_MSB + data[2];
  for (int channel = 0; channel < RD_MIDI_CHANNELS; channel++) {
    for (int key = 0; key < 12 && (mask >> channel & 1); key++) {
      const uint8_t *value = data + 3 + size * key;
      channels->of[channel].octave[key] =
          size == 1 ? (float)(value[0] - RD_DATA_CENTRE) / 100
                    : (float)(value[0] * RD_DATA_MSB + value[1] - RD_WIDE_CENTRE) / RD_WIDE_CENTRE;
    }
  }
}

static void tune(rd_midi_channels *channels, int form, const uint8_t *data, int count) {
  // Past the bank, if it has one, and the program.
  int at = form == BANKED_DUMP || form == BANKED_NOTES ? 2 : 1;
  if (form == OCTAVE || form == FINE_OCTAVE) {
    tune_octaves(channels, data, count, form == OCTAVE ? 1 : 2);
  } else if (form == NOTES || form == BANKED_NOTES) {
    for (at++; at + 4 <= count; at += 4) tune_key(channels, data[at], data + at + 1);
  } else if ((form == DUMP || form == BANKED_DUMP) && count >= at + NAME_LENGTH + 3 * RD_KEYS) {
    for (int key = 0; key < RD_KEYS; key++)
      tune_key(channels, key, data + at + NAME_LENGTH + 3 * key);
  }
}

void rd_take_system_exclusive(rd_midi_channels *channels, const uint8_t *bytes, int count) {
  if (count < HEADER) return;
  if (is_reset(bytes, count)) rd_channels_reset(channels);
  if (bytes[0] != NOT_REAL_TIME && bytes[0] != REAL_TIME) return;
  const uint8_t *data = bytes + HEADER;
  if (bytes[2] == TUNING) tune(channels, bytes[3], data, count - HEADER);
  if (bytes[0] == REAL_TIME && bytes[2] == DEVICE_CONTROL && count >= HEADER + 2) {
    int value = data[1] * RD_DATA_MSB + data[0];
    if (bytes[3] == MASTER_VOLUME) channels->master_volume = value;
    if (bytes[3] == MASTER_FINE_TUNING) channels->master_fine = value;
    if (bytes[3] == MASTER_COARSE_TUNING) channels->master_coarse = value;
  }
  rd_channels_refresh(channels);
}
