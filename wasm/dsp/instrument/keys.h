// Which keys are down, and what they and the pedals do to the voices of their notes. It is kept at
// the time of the audio, because events may be asked for in any order.
#pragma once

#include "dsp/instrument/dampers.h"

enum { RD_MIDI_CHANNELS = 16, RD_KEPT_KEYS = 256 };
// In place of a key.
#define RD_EVERY_KEY (-1)

// Those of one channel, which its MPE members obey too.
typedef struct {
  int sustain, soft; // from 0 to 127
  bool is_sostenuto;
  bool plays_piano; // by its last note
} rd_pedals;

typedef struct {
  double number;
  int channel;
  int part; // the channel whose pedals and expression it follows: its own, or an MPE master
  double start, end;       // frames; it has no end unless it was given a duration
  bool is_down, is_caught; // the sostenuto pedal catches it
  bool follows_held_key;   // which was down when it came
  int open_notes;          // that have come without a duration, and have had no note off
  float damper_speed;
  double bend; // of its MPE channel, for as long as it is down
  rd_note_expression expression;
} rd_key;

// What the keys know of a voice.
typedef struct {
  rd_key *key; // or NULL
  const rd_piano *piano;
  double release;             // as its model has it
  float damper, least_damper; // nepers a frame; no pedal lifts the second
} rd_key_note;

typedef struct {
  rd_voices voices;
  double release; // a t60, or RD_NATURAL_RELEASE
  rd_pedals pedals[RD_MIDI_CHANNELS];
  rd_key kept[RD_KEPT_KEYS];
  int count; // of the places that have been used
  unsigned
      silenced_parts; // a bit for each that was stopped at once, until its resonance has been too
  double next_end;    // no key comes up by itself before this frame
  rd_key_note notes[RD_VOICE_SLOTS]; // by the voices' slots
} rd_keys;

#define RD_EACH_KEY(key, keys) /* NOLINTNEXTLINE(bugprone-macro-parentheses) */                    \
  for (rd_key *key = (keys)->kept; key < (keys)->kept + (keys)->count; key++)

static inline rd_key_note *rd_note_of(rd_keys *keys, const rd_voice *voice) {
  return &keys->notes[voice - keys->voices.slots];
}

typedef struct {
  rd_key key;    // with its number, its channel, its part, its bend and its expression
  double frames; // until it comes up; INFINITY if that is another event's business
  rd_program *program;
  rd_note_request request; // of which the keys fill in the note, the share and the soft pedal
} rd_key_press;

// Each takes effect on the present frame.
void rd_keys_press(rd_keys *keys, rd_key_press *press);
// `velocity` runs up to 1, and is 0 where it is not known. Returns whether there was a note for it
// to end, sounding or not.
bool rd_keys_lift(rd_keys *keys, int channel, double number, double velocity);
void rd_keys_sustain(rd_keys *keys, int part, int value);
void rd_keys_sostenuto(rd_keys *keys, int part, bool is_down);
// Ends the notes of a channel and of its members, whatever holds them, and lifts its sustain and
// sostenuto pedals unless `at_once`. That also ends the releases that are under way.
void rd_keys_stop(rd_keys *keys, int channel, bool at_once);
// The note offs that were queued will not come.
void rd_keys_forget_open_notes(rd_keys *keys);

// Lifts the keys whose time is up. Returns the frames until the next may be.
double rd_keys_keep_time(rd_keys *keys);

// From 0 to 1: how far a key, or the pedals, hold its damper off the string.
float rd_key_lift(const rd_keys *keys, const rd_key *key, const rd_piano *piano);
