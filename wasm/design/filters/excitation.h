// Makes a signal into an excitation (web/lib/models/excitation.js): a table or the noise model.
//
//   int length = rd_decay_length(samples, count, -40);
//   rd_put_table("attack", rd_shorten(samples, count, length, RD_HALF_HANN), length, sample_rate);
//
// Where the waveform does not matter, rd_minimum_phase first makes the table shorter still.
#pragma once

#include "common/noise_burst.h"
#include "design/core/call.h"

enum { RD_COLOUR_ORDER = 24 }; // a good default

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

// A burst with the energy, the spectral envelope and the decay of `samples`, about as long as they
// are: shorten them first. `order` is that of the colour, up to RD_MAX_COLOUR_ORDER.
rd_noise_burst rd_fit_noise(const double *samples, int count, double sample_rate, int order);

// Its rd_noise_burst_length samples.
double *rd_render_noise(const rd_noise_burst *burst);

// Both fail the call if the excitation is too long or too loud to be played.
void rd_put_table(const char *key, const double *samples, int count, double sample_rate);
void rd_put_noise(const char *key, const rd_noise_burst *burst);
