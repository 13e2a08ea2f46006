// The biquads of Robert Bristow-Johnson's Audio EQ Cookbook. Each is an analog prototype through
// the bilinear transform, warped so that its frequency stays in place.
#pragma once

#include "design/systems/forms/system.h"

// A fit uses the first three. The others come from presets.
typedef enum {
  RD_PEAKING,
  RD_LOW_SHELF,
  RD_HIGH_SHELF,
  RD_LOWPASS,
  RD_HIGHPASS,
  RD_BANDPASS,
  RD_NOTCH,
  RD_ALLPASS
} rd_eq_type;

// Gains are written in these steps, unless a device has its own.
#define RD_EQ_GAIN_STEP_DB 0.1

typedef struct {
  rd_eq_type type;
  double frequency, gain_db, q;
} rd_eq_filter;

typedef struct {
  double sample_rate;
  int count;
  rd_eq_filter *filters;
} rd_equalizer;

// Where the bilinear transform puts a frequency below Nyquist: tan(omega / 2).
static inline double rd_eq_tangent(double frequency, double sample_rate) {
  return tan(RD_PI * frequency / sample_rate);
}

// `count` steps as a decimal writes them: three of 0.1 are 0.3. Adding 0 turns -0 into 0.
static inline double rd_eq_multiple(double count, double step) {
  return rint(count * step * 1e9) / 1e9 + 0.0;
}

// A row of b0, b1, b2, 1, a1, a2 for each filter, the first times the preamp; one row if there are
// no filters. A filter at or beyond Nyquist leaves only its gain at dc.
rd_matrix rd_eq_sections(rd_equalizer equalizer, double preamp_db);

// A digital cascade at another rate, given the frequency that each section was warped for.
rd_system *rd_retune(const rd_system *cascade, const double *frequencies, double sample_rate);

// The level in dB of all the filters, at frequencies from 0 to Nyquist.
double *rd_eq_levels(rd_equalizer equalizer, const double *frequencies, int count);

// Frequencies from near dc to near Nyquist, so close that no extreme of the level hides between.
double *rd_eq_probes(rd_equalizer equalizer, int *count);

// The largest gain in whole steps, at most 0, that keeps the level at or under 0 dB.
double rd_eq_preamp(rd_equalizer equalizer, double step_db);
