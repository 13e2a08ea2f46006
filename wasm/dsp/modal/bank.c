#include "dsp/modal/bank.h"

#include "dsp/modal/modes/tilt.h"

#define FAINTEST_VELOCITY 1e-12

// Stolen voices fade in these. With fewer, a chord on a small bank would cut them short.
enum { FEWEST_SPARE_SLOTS = 8 };

rd_bank *rd_bank_new(const rd_bank_spec *spec, rd_mix *mix, double sample_rate) {
  rd_pool pool = {.zeroes_all = spec->touches_memory};
  rd_bank *bank = RD_TAKE(&pool, rd_bank, 1);
  if (!bank) return NULL;
  rd_model_init(&bank->model, &pool, &spec->model, spec->order, mix->channels, sample_rate);
  rd_drive_init(&bank->drive, &pool, &bank->model, spec->model.sample_rate / sample_rate);
  bank->drive.is_normalized = spec->normalizes_input;
  bank->stage.mix = mix;
  rd_voice_stage_init(&bank->stage, &pool, bank->model.groups, mix->channels, false);
  bank->voice_count = spec->voices;
  bank->slot_count = spec->voices + rd_max(spec->voices, FEWEST_SPARE_SLOTS);
  bank->voices = RD_TAKE(&pool, rd_bank_voice, bank->slot_count + 1);
  int size = rd_modal_voice_room(bank->model.groups, mix->channels);
  c32x4 *room = rd_pool_reserve(&pool, (bank->slot_count + 1.0) * size, sizeof(c32x4));
  if (pool.failed) {
    rd_pool_free(pool);
    return NULL;
  }
  for (int i = 0; i <= bank->slot_count; i++)
    rd_modal_voice_move(&bank->voices[i].modes, room + i * size);
  bank->pool = pool;
  return bank;
}

// The next voice that sounds after `voice`, or the first after NULL; or else NULL.
static rd_bank_voice *next_sounding(const rd_bank *bank, rd_bank_voice *voice) {
  for (voice = voice ? voice + 1 : bank->voices; voice <= bank->voices + bank->slot_count;
       voice++) {
    if (rd_modal_voice_sounds(&voice->modes)) return voice;
  }
  return NULL;
}

bool rd_bank_sounds(const rd_bank *bank) {
  return rd_drive_sounds(&bank->drive) || next_sounding(bank, NULL);
}

// A silent bank leaves its gains alone, and catches up when a sound starts.
static void wake(rd_bank *bank, const rd_modal_controls *controls) {
  if (rd_bank_sounds(bank)) return;
  rd_model_set_brightness(&bank->model, controls->brightness);
  rd_model_settle(&bank->model);
}

static rd_tuning tuning_of(const rd_modal_controls *controls) {
  return (rd_tuning){.ratio = controls->ratio, .decay = controls->decay};
}

// The model is tilted for all of them, and for the input.
static rd_modal_controls controls_of(const rd_bank_voice *voice,
                                     const rd_modal_controls *controls) {
  rd_modal_controls own = *controls;
  own.ratio *= voice->ratio;
  own.brightness = 0;
  return own;
}

void rd_bank_end_block(rd_bank *bank, const rd_modal_controls *controls) {
  rd_mix *mix = bank->stage.mix;
  rd_drive_end_block(&bank->drive, mix->sums->summers);
  if (!rd_bank_sounds(bank)) return;
  rd_model_set_brightness(&bank->model, controls->brightness);
  for (rd_bank_voice *voice = NULL; (voice = next_sounding(bank, voice));) {
    rd_modal_controls own = controls_of(voice, controls);
    rd_modal_voice_set(&voice->modes, &own);
  }
  if (bank->drive_fade > 0) rd_mix_hurry(mix, &bank->voices[bank->slot_count].modes.ringing);
}

void rd_bank_begin_block(rd_bank *bank, const rd_modal_controls *controls, float input_share) {
  rd_mix *mix = bank->stage.mix;
  if (bank->drive_fade > 0 && rd_drive_sounds(&bank->drive)) {
    rd_bank_voice *last = &bank->voices[bank->slot_count];
    last->ratio = 1;
    rd_modal_controls own = controls_of(last, controls);
    rd_modal_voice_adopt(&last->modes, mix, &bank->model, &bank->drive.modes);
    rd_modal_voice_set(&last->modes, &own);
    rd_modal_voice_damp(&last->modes, mix, (float)bank->drive_fade, false);
  }
  if (!bank->is_ending) bank->drive_fade = 0;

  if (rd_bank_sounds(bank)) rd_model_glide(&bank->model);
  rd_drive_begin_block(&bank->drive, &bank->model, mix, tuning_of(controls), input_share);
  for (rd_bank_voice *voice = NULL; (voice = next_sounding(bank, voice));) {
    rd_modal_voice_begin_block(&voice->modes, &bank->stage);
  }
}

void rd_bank_render_voices(rd_bank *bank, int frames) {
  for (rd_bank_voice *voice = NULL; (voice = next_sounding(bank, voice));) {
    rd_modal_voice_render(&voice->modes, bank->stage.mix, frames);
  }
}

void rd_bank_render_input(rd_bank *bank, const rd_modal_controls *controls, const rd_slice *slice) {
  if (!slice->input_is_silent) wake(bank, controls);
  rd_drive_render(&bank->drive, &bank->model, bank->stage.mix, tuning_of(controls), slice);
}

static rd_bank_voice *make_room(rd_bank *bank) {
  rd_bank_voice *vacant = NULL, *faintest[2] = {0}; // of those that stay, and of the stolen
  int held = 0;
  for (rd_bank_voice *voice = bank->voices; voice < bank->voices + bank->slot_count; voice++) {
    if (rd_modal_voice_sounds(&voice->modes)) {
      held += !rd_modal_voice_is_stolen(&voice->modes);
    } else if (!vacant) {
      vacant = voice;
    }
  }
  if (vacant && held < bank->voice_count) return vacant;
  for (rd_bank_voice *voice = bank->voices; voice < bank->voices + bank->slot_count; voice++) {
    if (!rd_modal_voice_sounds(&voice->modes)) continue;
    rd_bank_voice **least = &faintest[rd_modal_voice_is_stolen(&voice->modes)];
    if (!*least || rd_modal_voice_energy(&voice->modes) < rd_modal_voice_energy(&(*least)->modes))
      *least = voice;
  }
  if (held == bank->voice_count) rd_modal_voice_steal(&faintest[false]->modes, bank->stage.mix);
  if (vacant) return vacant;
  rd_modal_voice_cut(&faintest[true]->modes, bank->stage.mix);
  return faintest[true];
}

void rd_bank_strike(rd_bank *bank, const rd_modal_controls *controls, const rd_strike *strike,
                    double id, double ratio) {
  if (strike->velocity < FAINTEST_VELOCITY) return;
  wake(bank, controls);
  rd_bank_voice *voice = make_room(bank);
  voice->id = id;
  voice->ratio = ratio;
  rd_modal_controls own = controls_of(voice, controls);
  rd_modal_voice_start(&voice->modes, &bank->stage, &bank->model, strike, &own);
}

void rd_bank_damp(rd_bank *bank, double id, double t60) {
  float damper = (float)(RD_LN_1000 / (t60 * bank->model.sample_rate));
  if (id == RD_EVERY_VOICE) bank->drive_fade = fmax(bank->drive_fade, damper);
  rd_bank_move_bow(bank, id, (rd_stroke){.speed = -1, .force = -1}, true);
  for (rd_bank_voice *voice = NULL; (voice = next_sounding(bank, voice));) {
    if ((id == RD_EVERY_VOICE || id == voice->id) &&
        damper > voice->modes.ringing.wanted_tuning.damper)
      rd_modal_voice_damp(&voice->modes, bank->stage.mix, damper, true);
  }
}

void rd_bank_move_bow(rd_bank *bank, double id, rd_stroke stroke, bool lifts) {
  for (rd_bank_voice *voice = NULL; (voice = next_sounding(bank, voice));) {
    if (voice->modes.contact.kind != RD_BOW || (id != RD_EVERY_VOICE && id != voice->id)) continue;
    rd_bow *bow = &voice->modes.contact.bow;
    if (stroke.speed >= 0) bow->stroke.speed = stroke.speed;
    if (stroke.force >= 0) bow->stroke.force = stroke.force;
    if (lifts) bow->end = 0;
  }
}
