#include "dsp/modal/shape.h"

#include "common/simd.h"

// From 0 to 1, as four frames from `first` on go from 0 to `length`.
static f32x4 smooth_step(double first, float length) {
  f32x4 x = rd_min4(rd_max4(((float)first + (f32x4){0, 1, 2, 3}) / length, 0), 1);
  return x * x * (3 - 2 * x);
}

static f32x4 last_fade(const rd_shape *shape, double now) {
  if (shape->end == 0) return 1;
  return shape->level * (1 - smooth_step(now - shape->end + shape->fade, shape->fade));
}

void rd_shape_fill(const rd_shape *shape, double now, float levels[RD_BLOCK]) {
  for (int n = 0; n < RD_BLOCK; n += 4) {
    double age = now + n - shape->start;
    f32x4 level = last_fade(shape, now + n);
    if (age < shape->rise) level *= smooth_step(age + 1, shape->rise + 1);
    if (shape->fall > 0) level *= 1 - smooth_step(age, shape->fall);
    rd_store4(levels + n, level);
  }
}

void rd_shape_end(rd_shape *shape, double from, double end) {
  shape->level = last_fade(shape, from).x;
  shape->end = end;
  shape->fade = (float)(end - from);
}
