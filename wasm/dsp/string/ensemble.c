#include "dsp/string/ensemble.h"

#include <string.h>

// For a string that is plucked, rather than fed a recorded pluck, where nothing else is said. A
// guitar is picked about a sixth of the way along; exactly a sixth would silence every sixth
// partial.
#define USUAL_POSITION 0.17

void rd_ensemble_init(rd_ensemble *ensemble, rd_pool *pool, int count, double sample_rate) {
  int sets = (count + RD_LANES - 1) / RD_LANES;
  int line_length = (int)(sample_rate / RD_LOWEST_STRING) + 4;
  rd_lanes *lanes = RD_TAKE(pool, rd_lanes, sets);
  rd_string_voice *voices = RD_TAKE(pool, rd_string_voice, sets * RD_LANES);
  f32x4 *lines = RD_TAKE(pool, f32x4, sets * line_length);
  for (int i = 0; i < sets * RD_LANES && !pool->failed; i++) {
    rd_lanes *set = lanes + i / RD_LANES;
    voices[i] = (rd_string_voice){.lanes = set, .lane = i % RD_LANES, .sample_rate = sample_rate};
    rd_exciter_init(&voices[i].exciter, pool, line_length);
    rd_string_voice_stop(voices + i);
  }
  // The lines come last: they are zeroed already, and stopping a voice would clear them again.
  for (int i = 0; i < sets && !pool->failed; i++) {
    lanes[i].line = lines + i * line_length;
    lanes[i].line_length = line_length;
  }
  *ensemble = (rd_ensemble){.count = sets * RD_LANES, .voices = voices};
}

rd_string_voice *rd_ensemble_vacant(const rd_ensemble *ensemble) {
  for (int i = 0; i < ensemble->count; i++) {
    if (!ensemble->voices[i].note) return ensemble->voices + i;
  }
  return NULL;
}

void rd_ensemble_begin_block(const rd_ensemble *ensemble) {
  rd_string_voice *first = ensemble->voices;
  for (rd_string_voice *set = first; set < first + ensemble->count; set += RD_LANES) {
    rd_lanes_end_glide(set->lanes);
    set->lanes->trim_count = 0;
    for (rd_string_voice *voice = set; voice < set + RD_LANES; voice++) {
      if (!voice->note) continue;
      rd_string_voice_begin_block(voice);
      set->lanes->trim_count = rd_max(set->lanes->trim_count, voice->partials.count);
    }
  }
}

void rd_ensemble_render_set(rd_string_voice *set, const f32x4 *heard, f32x4 *sums, int offset,
                            int frames) {
  f32x4 excited[RD_BLOCK];
  const f32x4 *drive = heard;
  bool is_sounding = false;
  for (rd_string_voice *voice = set; voice < set + RD_LANES; voice++) {
    if (!voice->note) continue;
    is_sounding |= !voice->is_quiet;
    if (!voice->exciter.source) continue;
    if (voice->exciter.has_table_beside) {
      rd_exciter_add_beside(&voice->exciter, sums, voice->lane,
                            RD_LANE(set->lanes->level, voice->lane),
                            RD_LANE(set->lanes->fade, voice->lane), frames);
    }
    if (!voice->exciter.is_feeding) continue;
    if (drive == heard) drive = memcpy(excited, heard, frames * sizeof(f32x4));
    rd_exciter_add(&voice->exciter, excited, voice->lane, frames);
  }
  if (is_sounding) rd_lanes_render(set->lanes, drive, sums, offset, frames);
}

void rd_string_scale_decay(rd_string *string, double factor) {
  string->decay *= factor;
  string->damping *= factor;
}

rd_plucked rd_plucked_of(const rd_string_model *model, const rd_string_model *body_table,
                         const rd_pluck *pluck) {
  rd_plucked plucked = {
      .model = model,
      .body_table = body_table,
      .touch = {.velocity = pluck->velocity, .position = pluck->position, .pickup = pluck->pickup}};
  rd_blend *blend = &plucked.blend;
  rd_string_model_blend(model, pluck->frequency, blend);
  rd_string *string = &blend->string;
  if (pluck->odd_harmonics != RD_FROM_MODEL) string->odd_harmonics = pluck->odd_harmonics;
  if (pluck->t60 != RD_FROM_MODEL) {
    rd_string_scale_decay(string,
                          RD_LN_1000 / (pluck->t60 * string->decay * blend->fundamental_decay));
  }
  if (pluck->position == RD_FROM_MODEL) {
    double position = blend->traits[RD_NOTE_POSITION];
    plucked.touch.position =
        position == 0 && body_table->excitation.count ? USUAL_POSITION : position;
  }
  if (body_table->excitation.count || pluck->velocity == 0) blend->is_tied = false;
  return plucked;
}

void rd_string_voice_pluck(rd_string_voice *voice, double note, const rd_plucked *plucked) {
  rd_tuned_loop tuning = rd_string_voice_start(voice, note, &plucked->blend);
  rd_touch touch = plucked->touch;
  touch.brightness = voice->controls[RD_STRING_BRIGHTNESS];
  voice->is_open = touch.velocity == 0;
  if (!voice->is_open)
    rd_exciter_start(&voice->exciter, plucked->model, plucked->body_table, &plucked->blend, &touch,
                     &tuning);
}
