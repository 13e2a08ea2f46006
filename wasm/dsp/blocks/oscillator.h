// The digital waveguide oscillator: a cosine and a sine for one multiplication a step.
//
// Its matrix [[c, c - 1], [c + 1, c]], c = cos(step), has determinant 1 however c is rounded, so
// the level does not drift. The states are -tan(step / 2) sin(phase) and cos(phase).
#pragma once

#include "common/basics.h"

typedef struct {
  double scaled_sine, cosine;
  double scale;     // -tan(step / 2)
  double curvature; // c - 1, which keeps the digits that c loses at low frequencies
  double step;
} rd_oscillator;

// Leaves it standing still at `phase`, in radians.
void rd_oscillator_start(rd_oscillator *oscillator, double phase);
// Radians a step, of either sign; held just inside pi. Level and phase carry on.
void rd_oscillator_tune(rd_oscillator *oscillator, double step);

static inline double rd_oscillator_sine(const rd_oscillator *oscillator) {
  return oscillator->scaled_sine / oscillator->scale;
}

static inline void rd_oscillator_advance(rd_oscillator *oscillator) {
  double scattered = oscillator->curvature * (oscillator->scaled_sine + oscillator->cosine);
  oscillator->cosine += 2 * oscillator->scaled_sine + scattered;
  oscillator->scaled_sine += scattered;
}
