#include "dsp/blocks/block.h"

#include "common/simd.h"

void rd_add_scaled_frames(float *sum, const float *samples, float gain, int frames) {
  int n = 0;
  for (; n + 4 <= frames; n += 4) *(f32x4 *)(sum + n) += gain * rd_load4(samples + n);
  for (; n < frames; n++) sum[n] += gain * samples[n];
}

void rd_add_shaped(float *sum, const float *samples, const float *shape, int frames) {
  int n = 0;
  for (; n + 4 <= frames; n += 4) {
    *(f32x4 *)(sum + n) += rd_load4(samples + n) * (shape ? rd_load4(shape + n) : 1);
  }
  for (; n < frames; n++) sum[n] += samples[n] * (shape ? shape[n] : 1);
}
