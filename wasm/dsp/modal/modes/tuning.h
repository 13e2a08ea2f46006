// The poles of a model's modes, as they are transposed, lengthened and damped.
#pragma once

#include "dsp/modal/modes/model.h"
#include "dsp/modal/sum/poles.h"

typedef struct {
  double ratio; // on every frequency
  float decay;  // on every t60
  float damper; // nepers a frame, added to every mode
} rd_tuning;

// Whatever their dampers are.
static inline bool rd_is_same_tuning(rd_tuning a, rd_tuning b) {
  return a.ratio == b.ratio && a.decay == b.decay;
}

// Writes `groups` of them, from the model's `first` on, for a grid of `frames`.
void rd_tune_poles(rd_pole_group *poles, const rd_modal_model *model, int first, int groups,
                   const rd_tuning *tuning, int frames);

// A gain for each mode of a group on the grid of one block: 1, or 0 for one at or past Nyquist.
static inline f32x4 rd_below_nyquist(const rd_pole_group *poles) {
  return rd_select4(poles->cell < RD_NYQUIST_CELL, 1, 0);
}
