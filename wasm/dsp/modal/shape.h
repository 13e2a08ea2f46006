// An envelope that no pole can make: the fades at either end of a voice, with no corners.
#pragma once

#include "dsp/blocks/block.h"

// Times are frames on the mix's clock. A zeroed shape changes nothing.
typedef struct {
  double start;
  float rise, fall; // the lengths of a fade in and of a fade out, both from the start
  double end;       // of a last fade,
  float fade;       // which has this length
  float level;      // and begins at this level
} rd_shape;

static inline bool rd_shape_acts(const rd_shape *shape, double now) {
  return now < shape->start + shape->rise || shape->fall > 0 || shape->end > 0;
}

static inline bool rd_shape_is_over(const rd_shape *shape, double now) {
  return (shape->fall > 0 && now >= shape->start + shape->fall) ||
         (shape->end > 0 && now >= shape->end);
}

// From frame `now` on.
void rd_shape_fill(const rd_shape *shape, double now, float levels[RD_BLOCK]);

// Gives it a last fade from `from` to `end`, which goes on from any that is under way.
void rd_shape_end(rd_shape *shape, double from, double end);
