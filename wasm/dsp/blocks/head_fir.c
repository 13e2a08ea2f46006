#include "dsp/blocks/head_fir.h"

#include "common/simd.h"

void rd_head_fir_add(const rd_head_fir *fir, const float *block, int offset, int frames,
                     float *output) {
  const float *taps = (const float *)fir + RD_HEAD_TILE;
  int end = offset + frames;
  for (int tile = offset - offset % RD_HEAD_TILE; tile < end; tile += RD_HEAD_TILE) {
    f32x4 sums[RD_HEAD_TILE / 4] = {0};
    for (int n = 0; n < tile + RD_HEAD_TILE; n += 4) {
      f32x4 input = rd_load4(block + n);
      const float *first = taps + tile - n - 3;
      for (int i = 0; i < RD_HEAD_TILE / 4; i++, first += 4) {
        sums[i] += (input.x * rd_load4(first + 3) + input.y * rd_load4(first + 2)) +
                   (input.z * rd_load4(first + 1) + input.w * rd_load4(first));
      }
    }
    if (tile >= offset && tile + RD_HEAD_TILE <= end) {
      for (int i = 0; i < RD_HEAD_TILE / 4; i++)
        *(f32x4 *)(output + tile - offset + 4 * i) += sums[i];
      continue;
    }
    float part[RD_HEAD_TILE];
    for (int i = 0; i < RD_HEAD_TILE / 4; i++) rd_store4(part + 4 * i, sums[i]);
    for (int n = rd_max(tile, offset); n < rd_min(tile + RD_HEAD_TILE, end); n++) {
      output[n - offset] += part[n - tile];
    }
  }
}
