// Rounds off the jumps of a control, and passes everything else untouched and undelayed: a step is
// a jump when it is larger than any sinusoid could make after the two steps before it.
#pragma once

#include "common/basics.h"
#include "common/simd.h"

// A zeroed smoother starts at the first value that it is given.
typedef struct {
  bool is_started;
  f32x4 past; // the last four values given
  float last_output;
  float lag[2]; // what is still held back of past jumps, through two one-pole stages
} rd_smoother;

// `stride` is 0 for a constant. `to` may be `from`, and needs room for a multiple of four frames.
// It never leaves the range of what was given. `retention` is the stages' pole.
void rd_smooth(rd_smoother *smoother, const float *from, int stride, float *to, int frames,
               float retention);
