#include "dsp/string/tie.h"

// Radians. Beyond this, what the excitation adds is out of step with what the string holds.
#define LARGEST_DRIFT 0.3
// The string has had its blow after this many periods and seconds, and the body's knock is mostly
// over after this many more seconds. That is too short a time to hear a partial's pitch in.
#define BLOW_PERIODS 1
#define BLOW_SECONDS 0.01
#define KNOCK_SECONDS 0.06
// Vibrato waits until the excitation has done most of its work, and then swells in.
#define CALM_SECONDS 0.2
#define SWELL_SECONDS 0.1
// Two loops may agree at one frequency by chance, so they are also compared at this multiple of it.
#define SECOND_PROBE 1.5
// Within 3 cents, as a second polarization is, a note is at its own pitch and plays in full.
#define SAME_PITCH 0.002

static f64x2 lags_of(const rd_tie *tie, double sample_rate) {
  rd_loop loop = rd_loop_design(&tie->string, sample_rate);
  double angle = RD_TWO_PI * tie->probe * tie->string.frequency / sample_rate;
  return (f64x2){rd_loop_log_gain(&loop, (f64x2){0, angle}).y,
                 rd_loop_log_gain(&loop, (f64x2){0, SECOND_PROBE * angle}).y};
}

void rd_tie_start(rd_tie *tie, const rd_note *note, double frequency, double semitones,
                  double sample_rate) {
  tie->string = note->string;
  tie->probe = note->probe;
  tie->semitones = semitones;
  tie->lead_rate = M_LN2 / 12 * RD_TWO_PI * RD_BLOCK * note->probe * frequency / sample_rate;
  tie->lags = lags_of(tie, sample_rate);
  double frames_a_second = note->string.frequency * sample_rate / frequency;
  tie->blow = (BLOW_PERIODS / note->string.frequency + BLOW_SECONDS) * frames_a_second;
  tie->knock = KNOCK_SECONDS * frames_a_second;
  tie->calm = 1 + CALM_SECONDS / SWELL_SECONDS;
  tie->calm_step = RD_BLOCK / (SWELL_SECONDS * frames_a_second);
  // A partial that is moved past another resonance needs the whole excitation, and this very loop:
  // much of what such a string holds is cancelled by its trims.
  for (const rd_partial *own = note->partials.items;
       own < note->partials.items + note->partials.count; own++) {
    if (fabs(own->to.y - 1) * own->number > 1) tie->blow = INFINITY;
  }
}

void rd_tie_retune(rd_tie *tie, const rd_string *played, double sample_rate) {
  if (tie->probe == 0) return;
  if (fabs(played->frequency / tie->string.frequency - 1) > SAME_PITCH) {
    tie->string.frequency = played->frequency;
  }
  tie->string.inharmonicity = played->inharmonicity;
  tie->string.odd_harmonics = played->odd_harmonics;
  f64x2 gaps = lags_of(tie, sample_rate) - tie->lags;
  tie->slip = (fabs(gaps.x) + fabs(gaps.y)) / 2 * RD_BLOCK * played->frequency / sample_rate;
}

bool rd_tie_holds_back(rd_tie *tie) {
  tie->is_holding =
      tie->slip > LARGEST_DRIFT * RD_BLOCK / (tie->blow + tie->knock) || isinf(tie->blow);
  return tie->is_holding;
}

bool rd_tie_begin_block(rd_tie *tie, double semitones, double fade) {
  tie->blow -= RD_BLOCK;
  tie->calm -= tie->calm_step;
  tie->drift += tie->slip;
  tie->lead += (semitones - tie->semitones) * tie->lead_rate;
  bool is_due = (tie->is_holding || fabs(tie->lead) > LARGEST_DRIFT) && tie->blow + tie->knock < 0;
  if (tie->blow + tie->knock + fade < 0) tie->is_holding = false;
  if (tie->probe == 0 || !(is_due || (tie->blow < 0 && tie->drift > LARGEST_DRIFT))) return false;
  tie->probe = 0;
  return true;
}
