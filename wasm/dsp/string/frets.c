#include "dsp/string/frets.h"

#include "common/model_limits.h"

// A blend is then within 0.25 cent of a design, even on the stiffest string.
#define FRETS_A_SEMITONE 2.0

double rd_frets_frequency(const rd_frets *frets, double semitones) {
  return rd_clamp(frets->open.frequency * rd_ratio_of(semitones), RD_LOWEST_STRING,
                  frets->sample_rate / 4);
}

static rd_loop design(const rd_frets *frets, double frequency) {
  rd_string string = frets->open;
  string.frequency = frequency;
  return rd_loop_design(&string, frets->sample_rate);
}

__attribute__((noinline)) static const rd_fret *fret_at(rd_frets *frets, int number) {
  rd_fret *fret = &frets->kept[(unsigned)number % RD_FRETS];
  if (fret->frequency == 0 || fret->number != number) {
    fret->number = number;
    fret->frequency = rd_frets_frequency(frets, number / FRETS_A_SEMITONE);
    fret->loop = design(frets, fret->frequency);
  }
  return fret;
}

rd_loop rd_frets_blend(rd_frets *frets, double semitones, double frequency) {
  int below = (int)floor(semitones * FRETS_A_SEMITONE);
  const rd_fret *low = fret_at(frets, below), *high = fret_at(frets, below + 1);
  const float *from = low->loop.coefficients, *to = high->loop.coefficients;
  // A loop too short for dispersion differs too much from its neighbours to be blended.
  if (to[RD_LOOP_DISPERSION_MIX] == 0) return design(frets, frequency);
  // In proportion to the period, as the delay is. Below the range, both frets are the same.
  float share = (float)rd_clamp((frequency - low->frequency) * high->frequency /
                                    ((high->frequency - low->frequency) * frequency),
                                0, 1);
  rd_loop loop;
  for (int i = 0; i < RD_LOOP_COEFFICIENTS; i++)
    loop.coefficients[i] = from[i] + share * (to[i] - from[i]);
  return loop;
}
