#include "dsp/modal/strike.h"

#include "dsp/blocks/exp4.h"
#include "dsp/modal/modes/tilt.h"

// The modes of a recorded note end 100 dB under it, not 140. That is under any recording's noise.
#define RECORDED_FLOOR 100
// 80 dB under the note.
#define FAINTEST_ONSET 1e-4F

bool rd_strike_modes(rd_ringing *set, double velocity) {
  const rd_modal_model *model = set->model;
  float ratio = (float)set->wanted_tuning.ratio;
  f32x4 largest = 0;
  i32x4 is_too_high = 0;
  for (int group = 0; group < model->groups; group++) {
    f32x4 turns = ratio * rd_model_turns(model, group);
    // A push that lasts as long as the contact reaches the modes through a second-order lowpass.
    f32x4 cycles = turns * set->shape.rise;
    f32x4 level = (float)velocity * model->strikes[group] / (1 + cycles * cycles);
    set->states[group] = (c32x4){rd_select4(turns < 0.5F, level, 0), 0};
    is_too_high |= turns >= 0.5F;
    largest = rd_max4(largest, rd_abs4(set->states[group].re));
  }
  set->live = model->groups;
  set->floor = rd_silence_below(rd_largest4(largest)) * (model->is_recorded ? RECORDED_FLOOR : 1);
  return !rd_any4(is_too_high);
}

static f32x4 gains_at(const rd_tone_curve *curve, f32x4 log_hertz) {
  f32x4 places = (log_hertz - curve->log_lowest) / curve->log_spacing, log_gains = 0;
  places = rd_min4(rd_max4(places, 0), (float)(curve->count - 1));
  for (int i = 0; i < 4; i++) {
    int below = rd_min((int)places[i], curve->count - 2);
    const float *around = curve->log_gains + below;
    log_gains[i] = around[0] + (places[i] - (float)below) * (around[1] - around[0]);
  }
  return rd_exp4(rd_min4(log_gains, RD_LARGEST_EXP4));
}

bool rd_strike_colour(rd_ringing *set, const rd_tone_curve *curve, float brightness, float scale,
                      c32x4 *onset) {
  const rd_modal_model *model = set->model;
  float log_centre = (float)rd_log(model->centre * model->sample_rate);
  i32x4 differs = 0;
  for (int group = 0; group < model->groups; group++) {
    f32x4 gains = gains_at(curve, model->log_frequencies[group] + log_centre);
    f32x4 missing = 1 / (scale * rd_tilt(model, group, brightness)) - gains;
    onset[group] = rd_cscale4(set->states[group], missing);
    set->states[group].re *= gains;
    differs |= rd_abs4(missing) > FAINTEST_ONSET;
  }
  return rd_any4(differs);
}
