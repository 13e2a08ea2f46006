#include "dsp/modal/modal.h"

#include <string.h>

// Older banks than these are ended, which bounds the cost of swapping on every pointer move.
enum { RINGING_BANKS = 3 };
// Quick enough that ended banks do not pile up under a drag, and too slow to click.
#define ENDING_T60 0.03
// The input crosses to a new model in eight blocks, as long as a glide of the gains takes.
#define SHARE_STEP 0.125F

struct rd_modal {
  rd_pool pool;
  double sample_rate;
  rd_mix mix;
  rd_modal_controls controls;
  float semitones;
  rd_bank *newest;
};

bool rd_modal_set_model(rd_modal *self, const rd_bank_spec *spec) {
  rd_bank *added = rd_bank_new(spec, self->mix.channels, self->sample_rate);
  if (!added) return false;
  added->older = self->newest;
  self->newest = added;
  float share = 1;
  int ringing = 1;
  for (rd_bank **link = &added->older; *link;) {
    rd_bank *bank = *link;
    if (!rd_bank_sounds(bank)) {
      *link = bank->older;
      rd_pool_free(bank->pool);
      continue;
    }
    if (!rd_drive_sounds(&bank->drive)) bank->drive.share = bank->drive.share_before = 0;
    share -= bank->drive.share;
    bank->is_ending |= ++ringing > RINGING_BANKS;
    link = &bank->older;
  }
  added->drive.share = added->drive.share_before = share > 0 ? share : 0;
  return true;
}

void rd_modal_set_gains(rd_modal *self, const rd_mode_gains *gains) {
  rd_model_set_gains(&self->newest->model, gains);
}

static void destroy(void *context) {
  rd_modal *self = context;
  for (rd_bank *bank = self->newest, *older = NULL; bank; bank = older) {
    older = bank->older;
    rd_pool_free(bank->pool);
  }
  rd_pool_free(self->pool);
}

rd_modal *rd_modal_new(double sample_rate, int channels, const rd_bank_spec *spec) {
  rd_pool pool = {0};
  rd_modal *self = RD_TAKE(&pool, rd_modal, 1);
  if (!self) return NULL;
  rd_mix_init(&self->mix, &pool, channels);
  self->pool = pool;
  self->sample_rate = sample_rate;
  self->controls.tuning.ratio = 1;
  if (!pool.failed && rd_modal_set_model(self, spec)) return self;
  destroy(self);
  return NULL;
}

static void begin_block(void *context, const rd_slice *slice) {
  rd_modal *self = context;
  if (self->semitones != rd_control(slice, RD_MODAL_TUNING, 0)) {
    self->semitones = rd_control(slice, RD_MODAL_TUNING, 0);
    self->controls.tuning.ratio = exp(self->semitones * (M_LN2 / 12));
  }
  self->controls.tuning.decay = rd_control(slice, RD_MODAL_DECAY, 0);
  self->controls.brightness = rd_control(slice, RD_MODAL_BRIGHTNESS, 0);
  rd_mix_clear(&self->mix);

  float others_before = 1 - self->newest->drive.share;
  float others = others_before > SHARE_STEP ? others_before - SHARE_STEP : 0;
  for (rd_bank *bank = self->newest; bank; bank = bank->older) {
    float older_share = others > 0 ? bank->drive.share * others / others_before : 0;
    rd_bank_begin_block(bank, &self->mix, &self->controls,
                        bank == self->newest ? 1 - others : older_share);
    if (bank->is_ending) rd_bank_damp(bank, &self->mix, RD_EVERY_VOICE, ENDING_T60, 0);
  }
}

static void take_event(void *context, const rd_event *queued, const rd_slice *slice) {
  rd_modal *self = context;
  rd_modal_event event;
  memcpy(&event, queued, sizeof event);
  if (event.type == RD_MODAL_STRIKE) {
    rd_bank_strike(self->newest, &self->mix, &self->controls, event.strike, slice->offset);
    return;
  }
  for (rd_bank *bank = self->newest; bank; bank = bank->older) {
    rd_bank_damp(bank, &self->mix, event.damp.id, event.damp.t60, slice->offset);
  }
}

static void render(void *context, const rd_slice *slice) {
  rd_modal *self = context;
  for (int channel = 0; channel < self->mix.channels; channel++) {
    memcpy(slice->outputs[channel], self->mix.blocks[channel] + slice->offset,
           slice->frames * sizeof(float));
  }
  for (rd_bank *bank = self->newest; bank; bank = bank->older) {
    rd_bank_render_input(bank, &self->mix, &self->controls, slice);
  }
}

const rd_processor rd_modal_processor = {
    .begin_block = begin_block, .event = take_event, .render = render, .destroy = destroy};
