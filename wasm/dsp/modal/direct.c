#include "dsp/modal/direct.h"

enum { TILE = RD_HEAD_TILE };

void rd_direct_tune(rd_direct_pair *pairs, const rd_mode_states *set, const f32x4 *gains) {
  const rd_modal_model *model = set->model;
  for (int group = 0; group < model->groups; group++) {
    rd_direct_pair *pair = &pairs[group / 2];
    int first = group % 2 * TILE / 2;
    c32x4 *power = &pair->steps[group % 2];
    for (int n = 0; n <= TILE; n++) {
      rd_pole_powers(set->poles + group, 1, (float)n, power, 0);
      if (n > 0) *(c32x4 *)&pair->from_input[TILE - n][first] = rd_cscale4(*power, gains[group]);
      for (int channel = 0; channel < model->channels && n < TILE; channel++) {
        c32x4 heard = rd_conj4(rd_cmul4(*power, model->outputs[channel].gains[group]));
        for (int i = 0; i < TILE / 2; i++)
          pair->to_outputs[channel][first + i][n] = ((float *)&heard)[i];
      }
    }
  }
}

void rd_direct_begin_block(rd_direct_pair *pairs, const rd_mode_states *set) {
  for (int group = 0; group < set->model->groups; group++) {
    rd_direct_pair *pair = &pairs[group / 2];
    pair->states[group % 2] = pair->starts[group % 2] =
        group < set->live ? set->states[group] : (c32x4){0};
  }
}

// sum = start + vector * matrix, whose rows are `stride` apart.
static inline void add_product(float sum[TILE], const float start[TILE], const float vector[TILE],
                               const float *matrix, int stride) {
  f32x4 sums[TILE / 4];
#pragma clang loop unroll(full)
  for (int i = 0; i < TILE / 4; i++) sums[i] = rd_load4(start + 4 * i);
#pragma clang loop unroll(disable)
  for (int row = 0; row < TILE; row += 2, matrix += 2 * stride) {
#pragma clang loop unroll(full)
    for (int i = 0; i < TILE / 4; i++) {
      sums[i] += vector[row] * rd_load4(matrix + 4 * i) +
                 vector[row + 1] * rd_load4(matrix + stride + 4 * i);
    }
  }
#pragma clang loop unroll(full)
  for (int i = 0; i < TILE / 4; i++) rd_store4(sum + 4 * i, sums[i]);
}

void rd_direct_add(rd_direct_pair *pairs, const rd_modal_model *model, const rd_head_fir *heads,
                   const float block[RD_BLOCK], const rd_slice *slice) {
  rd_direct_pair *last = pairs + (model->groups - 1) / 2;
  float sums[RD_MAX_CHANNELS][RD_BLOCK];
  int end = slice->offset + slice->frames;
  for (int tile = slice->offset - slice->offset % TILE; tile < end; tile += TILE) {
    for (int channel = 0; channel < model->channels; channel++) {
      float *sum = sums[channel] + tile;
      const float *zeros = (const float *)&heads[channel];
      add_product(sum, zeros, block + tile, zeros + TILE, -1);
      for (rd_direct_pair *pair = pairs; pair <= last; pair++) {
        add_product(sum, sum, (const float *)pair->states, (const float *)pair->to_outputs[channel],
                    TILE);
      }
    }
    for (rd_direct_pair *pair = pairs; pair <= last && tile + TILE <= end; pair++) {
      c32x4 turned[2] = {rd_cmul4(pair->states[0], pair->steps[0]),
                         rd_cmul4(pair->states[1], pair->steps[1])};
      add_product((float *)pair->states, (const float *)turned, block + tile,
                  (const float *)pair->from_input, TILE);
    }
  }
  for (int channel = 0; channel < model->channels; channel++) {
    rd_add_scaled_frames(slice->outputs[channel], sums[channel] + slice->offset, 1, slice->frames);
  }
}

void rd_direct_feed(const rd_direct_pair *pairs, rd_mode_states *set) {
  rd_mode_states_wake(set);
  for (int group = 0; group < set->live; group++) {
    const rd_direct_pair *pair = &pairs[group / 2];
    c32x4 ringing = pair->starts[group % 2];
    for (int tile = 0; tile < RD_BLOCK; tile += TILE)
      ringing = rd_cmul4(ringing, pair->steps[group % 2]);
    set->states[group] = rd_cadd4(set->states[group], rd_csub4(pair->states[group % 2], ringing));
  }
}
