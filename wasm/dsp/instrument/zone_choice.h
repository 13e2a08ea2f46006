// The zones that a note is made from.
#pragma once

#include "dsp/instrument/zones.h"

// The layers on either side of a velocity, for the notes on either side of a pitch.
enum { RD_CORNERS = 4 };
typedef struct {
  const rd_zone *played; // the nearest
  bool has_takes;
  const rd_zone *corners[RD_CORNERS];
  double weights[RD_CORNERS];
  double beyond; // the logarithm of the velocity over that of the softest or the loudest layer
} rd_zone_choice;

// `turns` says, at the first take of each layer, which is played next. It moves the played layer
// on. Without it, the first takes are chosen.
rd_zone_choice rd_choose_zones(const rd_zone_set *set, int *turns, double pitch, double velocity);
