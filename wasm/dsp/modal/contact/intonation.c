#include "dsp/modal/contact/intonation.h"

// It waits this long for the tone to speak, and then follows with the same time constant. A low
// note takes so many of its periods instead.
#define SECONDS 0.08
#define PERIODS 8
// Hearing this much faster than it corrects, it settles without overshoot.
#define HEARING_PACE 4
// Two semitones.
#define LARGEST_SHARPENING 0.12
// A mode within a quarter of a semitone of a harmonic is brought onto it.
#define NEAR_HARMONIC 0.015

rd_intonation rd_intonation_of(double frequency, double pitch) {
  double harmonic = rint(frequency / pitch) * pitch;
  double goal = fabs(harmonic - frequency) < NEAR_HARMONIC * frequency ? harmonic : frequency;
  return (rd_intonation){.goal = goal, .heard = goal};
}

void rd_intonation_correct(rd_intonation *intonation, const rd_mode_states *set, int mode,
                           int turns, double age) {
  const c32x4 *state = &set->states[mode / 4];
  double re = RD_LANE(state->re, mode % 4), im = RD_LANE(state->im, mode % 4);
  double phase = atan2(im, re) / RD_TWO_PI;
  phase += phase < 0;
  double ratio = set->tuning.ratio,
         heard = (turns + phase - intonation->phase) / (RD_BLOCK * ratio);
  double frames = fmax(SECONDS * set->model->sample_rate, PERIODS / (intonation->goal * ratio));
  intonation->phase = phase;
  if (age < frames) return;
  intonation->heard += fmin(HEARING_PACE * RD_BLOCK / frames, 1) * (heard - intonation->heard);
  double multiple = intonation->heard / intonation->goal,
         sharpness = multiple / fmax(rint(multiple), 1) - 1;
  // Anything further off is no tone, or one on its way to another harmonic.
  if (fabs(sharpness) > LARGEST_SHARPENING) return;
  double sharpening = intonation->sharpening - sharpness * RD_BLOCK / frames;
  intonation->sharpening = (float)rd_clamp(sharpening, -LARGEST_SHARPENING, LARGEST_SHARPENING);
}
