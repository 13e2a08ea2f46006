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
  const rd_parts *parts; // in force
  rd_bank *newest;       // theirs; each bank of this list is held
};

static void free_bank(void *data) {
  rd_bank *bank = data;
  rd_gains_let_go(&bank->gains);
  rd_pool_free(bank->pool);
}

bool rd_modal_prepare(rd_modal *self, const rd_bank_spec *spec, rd_parts *parts) {
  rd_bank *bank = rd_bank_new(spec, &self->mix, self->sample_rate);
  parts->of[RD_MODAL_BANK] = rd_prepared_new(bank, free_bank);
  if (!parts->of[RD_MODAL_BANK]) return false;
  bank->owner = parts->of[RD_MODAL_BANK];
  return rd_gains_of(&bank->model, parts->of + RD_MODAL_GAINS);
}

// Moves a bank to the first or the second place, and lets go of the silent ones behind it.
// Returns the share of the input that those leave over.
static float bring_forward(rd_modal *self, rd_bank *added, rd_bank **place) {
  rd_hold(added->owner);
  float share = 1;
  int ringing = place == &self->newest ? 1 : 2;
  for (rd_bank **link = place; *link;) {
    rd_bank *bank = *link;
    if (!rd_drive_sounds(&bank->drive)) bank->drive.share = bank->drive.share_before = 0;
    if (bank == added || !rd_bank_sounds(bank)) {
      *link = bank->older;
      rd_let_go(bank->owner);
      continue;
    }
    share -= bank->drive.share;
    bank->is_ending |= ++ringing > RINGING_BANKS;
    link = &bank->older;
  }
  added->is_ending = false;
  added->older = *place;
  *place = added;
  return share > 0 ? share : 0;
}

static void use_gains(rd_bank *bank, const rd_parts *parts) {
  rd_gains_use(&bank->gains, &bank->model, parts->of + RD_MODAL_GAINS);
}

static void change(void *context, const rd_parts *parts) {
  rd_modal *self = context;
  rd_bank *bank = parts->of[RD_MODAL_BANK]->data;
  self->parts = parts;
  if (bank != self->newest) {
    bank->drive.share = bank->drive.share_before = bring_forward(self, bank, &self->newest);
  }
  use_gains(bank, parts);
}

static void destroy(void *context) {
  rd_modal *self = context;
  for (rd_bank *bank = self->newest; bank; bank = bank->older) rd_let_go(bank->owner);
  rd_pool_free(self->pool);
}

rd_modal *rd_modal_new(double sample_rate, int channels) {
  rd_pool pool = {0};
  rd_modal *self = RD_TAKE(&pool, rd_modal, 1);
  if (!self) return NULL;
  // Its controls are read at every block, however many modes there are.
  rd_mix_init(&self->mix, &pool, channels, INT32_MAX);
  self->pool = pool;
  self->sample_rate = sample_rate;
  self->controls = (rd_modal_controls){.ratio = 1, .gains = {1, 1}};
  if (!pool.failed) return self;
  rd_pool_free(pool);
  return NULL;
}

static void begin_block(void *context, const rd_slice *slice) {
  rd_modal *self = context;
  if (self->semitones != rd_control(slice, RD_MODAL_TUNING, 0)) {
    self->semitones = rd_control(slice, RD_MODAL_TUNING, 0);
    self->controls.ratio = rd_ratio_of(self->semitones);
  }
  self->controls.decay = rd_control(slice, RD_MODAL_DECAY, 0);
  self->controls.brightness = rd_control(slice, RD_MODAL_BRIGHTNESS, 0);
  self->controls.bowing = (rd_stroke){.speed = rd_control(slice, RD_MODAL_BOW_VELOCITY, 0),
                                      .force = rd_control(slice, RD_MODAL_BOW_FORCE, 0)};
  // A strike may have brought older gains along, which the input must not hear.
  if (rd_drive_sounds(&self->newest->drive)) use_gains(self->newest, self->parts);
  for (rd_bank *bank = self->newest; bank; bank = bank->older)
    rd_bank_end_block(bank, &self->controls);
  rd_mix_begin_block(&self->mix);

  float others_before = 1 - self->newest->drive.share;
  float others = others_before > SHARE_STEP ? others_before - SHARE_STEP : 0;
  for (rd_bank *bank = self->newest; bank; bank = bank->older) {
    float older_share = others > 0 ? bank->drive.share * others / others_before : 0;
    rd_bank_begin_block(bank, &self->controls, bank == self->newest ? 1 - others : older_share);
    if (bank->is_ending) rd_bank_damp(bank, RD_EVERY_VOICE, ENDING_T60);
  }
}

static void take_event(void *context, const rd_event *queued, const rd_slice *slice) {
  rd_modal *self = context;
  (void)slice;
  rd_modal_event event;
  memcpy(&event, queued, sizeof event);
  if (event.type == RD_MODAL_STRIKE) {
    rd_bank *bank = queued->parts.of[RD_MODAL_BANK]->data;
    if (bank != self->newest) bring_forward(self, bank, &self->newest->older);
    use_gains(bank, &queued->parts);
    rd_bank_strike(bank, &self->controls, &event.strike.how, event.id, event.strike.ratio);
    return;
  }
  for (rd_bank *bank = self->newest; bank; bank = bank->older) {
    if (event.type == RD_MODAL_DAMP) {
      rd_bank_damp(bank, event.id, event.t60);
    } else {
      rd_bank_move_bow(bank, event.id, event.stroke, event.type == RD_MODAL_LIFT_BOW);
    }
  }
}

static void render(void *context, const rd_slice *slice) {
  rd_modal *self = context;
  for (rd_bank *bank = self->newest; bank; bank = bank->older)
    rd_bank_render_voices(bank, slice->frames);
  rd_mix_render(&self->mix, slice->outputs, slice->frames);
  for (rd_bank *bank = self->newest; bank; bank = bank->older) {
    rd_bank_render_input(bank, &self->controls, slice);
  }
}

const rd_processor rd_modal_processor = {.begin_block = begin_block,
                                         .event = take_event,
                                         .render = render,
                                         .change = change,
                                         .destroy = destroy};
