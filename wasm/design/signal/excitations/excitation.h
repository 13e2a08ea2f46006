// Makes a signal into an excitation (web/lib/models/excitation.js): a table or the noise model.
//
//   int length = rd_decay_length(samples, count, -40);
//   rd_excitation_of(rd_shorten(samples, count, length, RD_HALF_HANN), length, rate, RD_AS_TABLE);
//
// Where the waveform does not matter, rd_minimum_phase first makes the table shorter still.
#pragma once

#include "common/specs.h"

// The most samples that an excitation may have at this rate.
int rd_longest_excitation(double sample_rate);

// How many samples hold all of the energy but `floor_db`, which is negative. At least 1.
int rd_decay_length(const double *samples, int count, double floor_db);

typedef enum {
  RD_HALF_HANN,  // keeps the first half of the table, and fades out the second
  RD_EXPONENTIAL // damps every mode alike, just enough that what is cut off is 60 dB down
} rd_window;

// A copy of the first `length` samples, windowed. If that is all `count`, they are left as they
// are.
double *rd_shorten(const double *samples, int count, int length, rd_window window);

typedef enum { RD_NO_EXCITATION, RD_AS_TABLE, RD_AS_NOISE } rd_excitation_form;

// `form` is one of the last two. A table keeps the memory that it is given.
rd_excitation_spec rd_excitation_of(const double *samples, int count, double sample_rate,
                                    rd_excitation_form form);
