// A note of an instrument model: the modes of one zone, at the level and the tone that lie between
// those of the zones around it. Only one zone sounds, so there is nothing to beat or to cancel.
#pragma once

#include "dsp/instrument/zone_choice.h"

typedef struct {
  const rd_zone *zone;
  double pitch;                       // that the zone counts as having, as a MIDI number
  double log_level;                   // of the whole
  float log_gains[RD_MAX_ZONE_BANDS]; // on the amplitudes in each band, beside that
} rd_morph;

typedef struct {
  double pitch, velocity;
  bool is_tempered; // takes the zones' own tuning out
  double variation; // of a note that has no other take, from 0 to 1
  uint32_t seed;
  double darkness; // the power of the frequency by which the treble falls
} rd_morph_request;

// `turns` is as for rd_choose_zones.
rd_morph rd_morph_of(const rd_zone_set *set, int *turns, rd_morph_request request);
