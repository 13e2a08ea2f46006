// The modal processor: the present model's bank, and those of earlier models that still ring.
#include <string.h>

#include "dsp/modal/bank.h"

// As in worklet/controls/modal.js and web/lib/processors/modal.js.
enum { TUNING, DECAY, BRIGHTNESS };
enum { STRIKE, DAMP };

// Older banks than these are ended, which bounds the cost of swapping on every pointer move.
enum { RINGING_BANKS = 3 };
#define ENDING_T60 0.03
// The input crosses to a new model in eight blocks.
#define SHARE_STEP 0.125F

typedef struct {
  rd_pool pool;
  double sample_rate;
  rd_mix mix;
  rd_modal_controls controls;
  float semitones;
  rd_bank *newest;
} modal;

static bool swap_model(modal *self, const rd_value *message) {
  rd_bank *added = rd_bank_new(message, self->mix.channels, self->sample_rate);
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

static bool load(void *context, const rd_value *message) {
  modal *self = context;
  if (rd_field(message, "model")) return swap_model(self, message);
  rd_model_set_gains(&self->newest->model, message);
  return true;
}

static void destroy(void *context) {
  modal *self = context;
  for (rd_bank *bank = self->newest, *older = NULL; bank; bank = older) {
    older = bank->older;
    rd_pool_free(bank->pool);
  }
  rd_pool_free(self->pool);
}

static void *create(double sample_rate, const rd_value *setup) {
  rd_pool pool = {0};
  modal *self = RD_TAKE(&pool, modal, 1);
  if (!self) return NULL;
  rd_mix_init(&self->mix, &pool, rd_get_int(setup, "channels"));
  self->pool = pool;
  self->sample_rate = sample_rate;
  self->controls.tuning.ratio = 1;
  if (!pool.failed && swap_model(self, setup)) return self;
  destroy(self);
  return NULL;
}

static void begin_block(void *context, const rd_slice *slice) {
  modal *self = context;
  if (self->semitones != rd_control(slice, TUNING, 0)) {
    self->semitones = rd_control(slice, TUNING, 0);
    self->controls.tuning.ratio = exp(self->semitones * (M_LN2 / 12));
  }
  self->controls.tuning.decay = rd_control(slice, DECAY, 0);
  self->controls.brightness = rd_control(slice, BRIGHTNESS, 0);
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

static void take_event(void *context, const rd_event *event, const rd_slice *slice) {
  modal *self = context;
  const double *values = event->values;
  if (event->type == STRIKE) {
    rd_strike strike = {values[0], values[1], values[2], values[3]};
    rd_bank_strike(self->newest, &self->mix, &self->controls, strike, slice->offset);
  } else if (event->type == DAMP) {
    for (rd_bank *bank = self->newest; bank; bank = bank->older) {
      rd_bank_damp(bank, &self->mix, values[0], values[1], slice->offset);
    }
  }
}

static void render(void *context, const rd_slice *slice) {
  modal *self = context;
  for (int channel = 0; channel < self->mix.channels; channel++) {
    memcpy(slice->outputs[channel], self->mix.blocks[channel] + slice->offset,
           slice->frames * sizeof(float));
  }
  for (rd_bank *bank = self->newest; bank; bank = bank->older) {
    rd_bank_render_input(bank, &self->mix, &self->controls, slice);
  }
}

RD_PROCESSOR(modal, .create = create, .load = load, .destroy = destroy, .begin_block = begin_block,
             .event = take_event, .render = render)
