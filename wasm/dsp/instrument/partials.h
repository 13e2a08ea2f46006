// The partials with which the string of each key resonates, taken from an instrument's zones.
#pragma once

#include "dsp/instrument/zones.h"
#include "dsp/voices/resonance.h"

typedef struct {
  rd_modal_model modes;          // as rd_resonance_begin_hop takes them
  const rd_zone *zones[RD_KEYS]; // that each key has its own from; NULL for a key with no string
} rd_string_partials;

// NULL when the pool has failed.
rd_string_partials *rd_string_partials_new(rd_pool *pool, const rd_zone_set *set);
