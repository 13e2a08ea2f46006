// Measures the partials of one recorded note, which starts at its onset.
#pragma once

#include "design/modes/sound/recording.h"
#include "design/strings/harmonics.h"

// One partial's complex amplitude, in overlapping frames.
typedef struct rd_track {
  rd_complex *values;
  int count;
  double start, hop; // seconds: from the onset to the middle of the first frame, and to the next
  double noise;      // the log of the power halfway to the next partial
  double floor;      // the power below which it is not fitted
} rd_track;

// The logarithm of an amplitude, which counts no further than a little below the floor.
double rd_track_level(const rd_track *self, rd_complex value);

// Follows each partial through time for its decay, its amplitude and a closer frequency. Drops
// those that are lost in the noise. Each gets the phase that it has `settled` seconds in.
void rd_measure_partials(const rd_recording *note, rd_harmonics *series, double settled);
