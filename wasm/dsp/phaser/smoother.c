#include "dsp/phaser/smoother.h"

#include <string.h>

#include "dsp/blocks/block.h"

// A sinusoid's step is at most twice the sum of the two before it. Twice that again keeps a smooth
// sweep from being taken for a jump, and so delayed.
#define JUMP_RATIO 4
#define SETTLED_LAG 1e-6F

// Which of four values, from `at` on, end a jump.
static i32x4 jumps_at(const float *at) {
  f32x4 last = rd_load4(at - 1), earlier = rd_load4(at - 2);
  f32x4 before = rd_abs4(last - earlier) + rd_abs4(earlier - rd_load4(at - 3));
  return rd_abs4(rd_load4(at) - last) > JUMP_RATIO * before;
}

static void hold_back(rd_smoother *s, const float *values, float *to, int frames, float retention) {
  for (int n = 0; n < frames; n++) {
    float value = values[n];
    float jump = jumps_at(values + n).x ? value - values[n - 1] : 0;
    s->lag[0] = (s->lag[0] - jump) * retention;
    s->lag[1] = s->lag[0] + (s->lag[1] - jump - s->lag[0]) * retention;
    if (fabsf(s->lag[0]) + fabsf(s->lag[1]) < SETTLED_LAG) s->lag[0] = s->lag[1] = 0;
    float last = s->last_output;
    bool is_rising = value > last;
    to[n] = s->last_output =
        (float)rd_clamp(value + s->lag[1], is_rising ? last : value, is_rising ? value : last);
  }
}

void rd_smooth(rd_smoother *smoother, const float *from, int stride, float *to, int frames,
               float retention) {
  // With no past to judge by, the first steps are no jumps.
  if (!smoother->is_started) *smoother = (rd_smoother){.is_started = true, .past = NAN};
  bool is_lagging = smoother->lag[0] != 0 || smoother->lag[1] != 0;
  float buffer[4 + RD_BLOCK + 4], *values = buffer + 4;
  rd_store4(buffer, smoother->past);
  if (stride == 0 && !is_lagging && !rd_any4(smoother->past != *from)) {
    for (int n = 0; n < frames; n += 4) rd_store4(to + n, smoother->past);
    return;
  }
  if (stride) memcpy(values, from, frames * sizeof(float));
  for (int n = 0; n < frames && !stride; n += 4) rd_store4(values + n, *from);
  rd_store4(values + frames, values[frames - 1]);
  i32x4 jumps = 0;
  for (int n = 0; n < frames; n += 4) jumps |= jumps_at(values + n);
  if (is_lagging || rd_any4(jumps)) {
    hold_back(smoother, values, to, frames, retention);
  } else {
    memcpy(to, values, frames * sizeof(float));
    smoother->last_output = values[frames - 1];
  }
  smoother->past = rd_load4(buffer + frames);
}
