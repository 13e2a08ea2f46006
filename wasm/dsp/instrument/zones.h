// An instrument model (web/lib/models/instrument.js): its zones, each with its modes at the
// running rate.
#pragma once

#include "dsp/modal/modes/model.h"

typedef struct {
  double note, velocity, cents;
  double release; // a t60, or 0
  int bands;
  float levels[RD_MAX_ZONE_BANDS]; // its spectrum, in nepers
  double level;                    // of all its bands
  rd_modal_model modes;
} rd_zone;

typedef struct {
  double note, velocity, cents, release;
  int groups, channels, bands;
  // Columns of 4 * groups values, the longest-lived mode first: frequency, t60, and the two parts
  // of each channel's residue. The spectrum's `bands` follow, in dB.
  const float *values;
} rd_zone_spec;

typedef struct {
  int count;
  rd_zone *zones;  // by note, and then by velocity
  int most_groups; // of any zone
  f32x4 *ones;     // as many, for the gains that a zone leaves alone
} rd_zone_set;

// Between renders; test the pool after each. One output gets the mean of a zone's channels.
void rd_zone_set_init(rd_zone_set *set, rd_pool *pool, int zones, int most_groups);
void rd_zone_set_add(rd_zone_set *set, rd_pool *pool, const rd_zone_spec *spec, int outputs,
                     double sample_rate);

// The level of a zone that has a spectrum, under a gain for each band or under none. In nepers.
double rd_zone_level(const rd_zone *zone, const float *log_gains);
