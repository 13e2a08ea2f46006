#include "dsp/modal/mix.h"

#include <string.h>

void rd_mix_init(rd_mix *mix, rd_pool *pool, int channels) {
  mix->grid = rd_grid_new(pool);
  mix->channels = channels;
  mix->blocks = rd_pool_take(pool, channels, sizeof *mix->blocks);
  for (int n = 0; n < RD_BLOCK; n++) mix->fall[n] = 1 - (float)(n + 1) / RD_BLOCK;
}

void rd_mix_clear(rd_mix *mix) {
  memset(mix->blocks, 0, mix->channels * sizeof *mix->blocks);
}

static void sum_sets(rd_grid *grid, const rd_mode_states *const *sets, int count,
                     const c32x4 *gains, float block[RD_BLOCK]) {
  for (int i = 0; i < count; i++) {
    rd_mode_states_spread(sets[i], grid, sets[i]->states, gains, sets[i]->live);
  }
  rd_grid_take(grid, block);
}

void rd_mix_add(rd_mix *mix, const rd_modal_model *model, const rd_mode_states *const *sets,
                int count, const float *shape) {
  if (count == 0) return;
  int origin = sets[0]->origin;
  int frames = RD_BLOCK - origin;
  float sum[RD_BLOCK], change[RD_BLOCK];
  for (int channel = 0; channel < mix->channels; channel++) {
    sum_sets(mix->grid, sets, count, model->outputs[channel].gains, sum);
    if (model->is_gliding) {
      sum_sets(mix->grid, sets, count, model->outputs[channel].changes, change);
      rd_add_shaped(sum, change, mix->fall + origin, frames);
    }
    rd_add_shaped(mix->blocks[channel] + origin, sum, shape ? shape + origin : NULL, frames);
  }
}

void rd_add_shaped(float *sum, const float *samples, const float *shape, int frames) {
  int n = 0;
  for (; n + 4 <= frames; n += 4) {
    *(f32x4 *)(sum + n) += rd_load4(samples + n) * (shape ? rd_load4(shape + n) : 1);
  }
  for (; n < frames; n++) sum[n] += samples[n] * (shape ? shape[n] : 1);
}
