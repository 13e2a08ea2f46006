#include "dsp/instrument/dampers.h"

// A damper stops middle C with this t60. It takes twice as long for every three octaves down, since
// a heavier string or bar holds more energy.
#define MIDDLE_RELEASE 0.3
#define RELEASE_SEMITONES 36
// The longest release that a model can have, which marks a note that ignores its key.
#define ONE_SHOT_RELEASE 1000
enum { SWITCH_ON = 64 };

double rd_release_time(double of_instrument, double of_model, double key, const rd_piano *piano) {
  if (of_instrument != RD_NATURAL_RELEASE) return of_instrument;
  if (piano && key > piano->highest_damper) return INFINITY;
  if (of_model != RD_NATURAL_RELEASE) return of_model;
  return MIDDLE_RELEASE * rd_ratio_of((60 - key) * 12 / RELEASE_SEMITONES);
}

double rd_stopping_time(double of_instrument, double of_model, double key, const rd_piano *piano) {
  bool has_damper = rd_release_time(RD_NATURAL_RELEASE, of_model, key, piano) < ONE_SHOT_RELEASE;
  return rd_release_time(of_instrument, has_damper ? of_model : RD_NATURAL_RELEASE, key, NULL);
}

float rd_damper_lift(int pedal, const rd_piano *piano) {
  if (!piano) return pedal >= SWITCH_ON;
  const float *range = piano->pedal_range;
  return (float)rd_clamp(((float)pedal - range[0]) / (range[1] - range[0]), 0, 1);
}

// Felt stiffens as it is pressed, as a hammer's does, by about the cube.
float rd_damper_share(float lift) {
  return (1 - lift) * (1 - lift) * (1 - lift);
}

// From half to twice that of MIDI's usual velocity, 64.
float rd_damper_speed(double velocity) {
  return (float)rd_ratio_of(12 * (velocity * 127 / 64 - 1));
}
