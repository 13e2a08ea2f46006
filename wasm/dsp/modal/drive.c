#include "dsp/modal/drive.h"

#include <string.h>

#include "dsp/modal/peak_gain.h"

// Keeps the scale of a silent model finite.
#define FAINTEST_PEAK_GAIN 1e-12F

void rd_drive_init(rd_drive *drive, rd_pool *pool, const rd_modal_model *model, double scale) {
  rd_mode_states_init(&drive->modes, pool, model->groups);
  drive->modes.model = model;
  drive->modes.states = rd_pool_reserve(pool, model->groups, sizeof(c32x4));
  drive->gains = RD_TAKE(pool, f32x4, model->groups);
  drive->impulse = RD_TAKE(pool, c32x4, model->groups);
  drive->heads = RD_TAKE(pool, rd_head_fir, model->channels);
  drive->changes = RD_TAKE(pool, rd_head_fir, model->channels);
  int pairs = (model->groups + 1) / 2;
  if (pairs > 0 && model->groups <= RD_MOST_DIRECT_GROUPS)
    drive->pairs = RD_TAKE(pool, rd_direct_pair, pairs);
  drive->scale = (float)scale;
}

void rd_drive_end_block(rd_drive *drive, rd_summer *summer) {
  if (!rd_drive_sounds(drive)) return;
  if (drive->has_input) {
    f32x4 peak = 0;
    for (int n = 0; n < RD_BLOCK; n += 4) peak = rd_max4(peak, rd_abs4(rd_load4(drive->block + n)));
    drive->modes.floor = rd_silence_below(rd_sum4(peak) / 4 * drive->largest_gain);
  }
  rd_mode_states_advance(&drive->modes);
  if (!drive->has_input) return;
  if (drive->is_direct) {
    rd_direct_feed(drive->pairs, &drive->modes);
  } else {
    rd_mode_states_feed(&drive->modes, summer, drive->block, drive->gains);
  }
  memset(drive->block, 0, sizeof drive->block);
  drive->has_input = false;
}

static void make_heads(rd_drive *drive, const rd_modal_model *model, rd_summer *summer) {
  if (drive->is_normalized) drive->scale = 1 / (rd_peak_gain(&drive->modes) + FAINTEST_PEAK_GAIN);
  f32x4 largest = 0;
  for (int group = 0; group < model->groups; group++) {
    f32x4 gain = model->inputs[group] * rd_below_nyquist(&drive->modes.poles[group]) * drive->scale;
    drive->impulse[group].re = drive->gains[group] = gain;
    largest = rd_max4(largest, rd_abs4(gain));
  }
  drive->largest_gain = rd_sum4(largest) / 4;
  for (int channel = 0; channel < model->channels; channel++) {
    float *taps = drive->heads[channel].taps, *change = drive->changes[channel].taps;
    memcpy(change, taps, RD_BLOCK * sizeof(float));
    rd_mode_states_spread(&drive->modes, summer, drive->impulse, model->outputs[channel].gains,
                          model->groups);
    rd_summer_take(summer, taps);
    for (int n = 0; n < RD_BLOCK; n += 4) *(f32x4 *)(change + n) -= rd_load4(taps + n);
  }
  drive->is_ready = true;
  drive->has_pairs = false;
}

// What earlier blocks have set ringing.
static void add_ringing(const rd_mode_states *modes, rd_mix *mix) {
  const rd_modal_model *model = modes->model;
  for (int channel = 0; channel < model->channels; channel++) {
    const rd_model_output *output = &model->outputs[channel];
    for (int is_change = 0; is_change <= model->is_gliding; is_change++) {
      float sum[RD_BLOCK];
      rd_mode_states_spread(modes, mix->sums->summers, modes->states,
                            is_change ? output->changes : output->gains, modes->live);
      rd_summer_take(mix->sums->summers, sum);
      rd_add_shaped(rd_mix_now(mix, channel), sum, is_change ? mix->sums->fall : NULL, RD_BLOCK);
    }
  }
}

void rd_drive_begin_block(rd_drive *drive, const rd_modal_model *model, rd_mix *mix,
                          rd_tuning tuning, float share) {
  drive->share_before = drive->share;
  drive->share = share;
  drive->has_changes = drive->is_direct = false;
  if (!rd_drive_sounds(drive)) {
    drive->is_ready = false;
    return;
  }
  if (rd_mode_states_tune(&drive->modes, tuning, model->groups) || model->is_gliding) {
    make_heads(drive, model, mix->sums->summers);
    drive->has_changes = true;
  } else if (drive->pairs && drive->is_ready) {
    if (!drive->has_pairs) rd_direct_tune(drive->pairs, &drive->modes, drive->gains);
    rd_direct_begin_block(drive->pairs, &drive->modes);
    drive->is_direct = drive->has_pairs = true;
  }
  if (drive->modes.live > 0 && !drive->is_direct) add_ringing(&drive->modes, mix);
}

// Returns whether the block has had any sound so far.
static bool take_input(rd_drive *drive, const rd_mix *mix, const rd_slice *slice) {
  if (slice->input_is_silent || drive->share + drive->share_before == 0) return drive->has_input;
  float *block = drive->block + slice->offset;
  memcpy(block, slice->inputs[0], slice->frames * sizeof(float));
  if (drive->share != drive->share_before) {
    float drop = drive->share_before - drive->share;
    for (int n = 0; n < slice->frames; n++) {
      block[n] *= drive->share + drop * mix->sums->fall[slice->offset + n];
    }
  }
  // The slice may be the silent part of a longer input, which must wake nothing.
  for (int n = 0; n < slice->frames && !drive->has_input; n++) drive->has_input = block[n] != 0;
  return drive->has_input;
}

void rd_drive_render(rd_drive *drive, const rd_modal_model *model, rd_mix *mix, rd_tuning tuning,
                     const rd_slice *slice) {
  bool has_input = take_input(drive, mix, slice);
  if (drive->is_direct) rd_direct_add(drive->pairs, model, drive->heads, drive->block, slice);
  if (drive->is_direct || !has_input) return;
  if (!drive->is_ready) {
    rd_mode_states_tune(&drive->modes, tuning, model->groups);
    make_heads(drive, model, mix->sums->summers);
  }
  for (int channel = 0; channel < model->channels; channel++) {
    float *output = slice->outputs[channel];
    rd_head_fir_add(&drive->heads[channel], drive->block, slice->offset, slice->frames, output);
    if (!drive->has_changes) continue;
    float change[RD_BLOCK] = {0};
    rd_head_fir_add(&drive->changes[channel], drive->block, slice->offset, slice->frames, change);
    rd_add_shaped(output, change, mix->sums->fall + slice->offset, slice->frames);
  }
}
