// The brightness of a modal model: a tilt of its spectrum, at a level that does not surge.
#pragma once

#include "dsp/modal/modes/model.h"

// The gains of four modes, which are 1 at the model's centre.
f32x4 rd_tilt(const rd_modal_model *model, int group, float brightness);

// The factor that goes with those gains. The peak needs no limit once the attack is over. The model
// remembers its peaks from the first time that they are measured.
float rd_tilt_scale(rd_modal_model *model, float brightness, bool limits_peak);

// Tilts the model's own gains, and so all that plays it.
void rd_model_set_brightness(rd_modal_model *model, float brightness);
