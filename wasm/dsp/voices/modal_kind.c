// Voices of modes: a zone of an instrument or a modal model, struck or bowed.
#include "dsp/voices/voice.h"

// A time constant that hides the steps of a controller, and does not feel late.
#define GLIDE_SECONDS 0.01
// Of a gain, a brightness or a semitone.
#define SETTLED 2e-4F
// The modal bank's default. A held tone at a quarter of a strike's peak is as loud as the strike.
#define FULL_BOW_SPEED 0.5F

static bool reserve(rd_voices *voices, int groups) {
  if (voices->modal_pool.newest && groups <= voices->modal_groups) return true;
  int channels = voices->mix.channels, size = rd_modal_voice_room(groups, channels);
  rd_pool pool = {0};
  rd_voice_stage stage = {.mix = &voices->mix};
  rd_voice_stage_init(&stage, &pool, groups, channels, true);
  c32x4 *room = rd_pool_reserve(&pool, (double)voices->slot_count * size, sizeof(c32x4));
  if (pool.failed) {
    rd_pool_free(pool);
    return false;
  }
  for (int i = 0; i < voices->slot_count; i++)
    rd_modal_voice_move(&voices->slots[i].modes, room + i * size);
  rd_pool_free(voices->modal_pool);
  voices->modal_pool = pool;
  voices->modal_groups = groups;
  voices->stage = stage;
  return true;
}

static rd_stroke stroke_of(const rd_voice *voice) {
  return (rd_stroke){.speed = FULL_BOW_SPEED * voice->channel->expression,
                     .force = voice->force + (1 - voice->force) * voice->note->pressure};
}

// Moves the glides and the vibrato on by a block, unless the voice has yet to be heard.
static rd_modal_controls follow(const rd_voices *voices, rd_voice *voice) {
  const float *controls = voices->controls.shared;
  double seconds = RD_BLOCK / voices->sample_rate;
  f32x4 goals = rd_voice_goals(voices, voice), gaps = voice->glided - goals;
  bool is_new = voice->start == voices->mix.now;
  f32x4 kept = is_new ? 0 : (float)(GLIDE_SECONDS / (GLIDE_SECONDS + seconds));
  voice->glided = goals + rd_select4(rd_abs4(gaps) > SETTLED, kept * gaps, 0);

  float semitones = controls[RD_STRING_TUNING] + voice->glided[RD_BEND_GOAL];
  if (voice->channel->vibrato > 0 && !is_new) {
    voice->vibrato_phase += RD_TWO_PI * controls[RD_STRING_VIBRATO_RATE] * seconds;
    if (voice->vibrato_phase > RD_TWO_PI) voice->vibrato_phase -= RD_TWO_PI;
    semitones += voice->channel->vibrato * (float)sin(voice->vibrato_phase);
  }
  if (is_new || semitones != voice->semitones) voice->bend_ratio = rd_ratio_of(semitones);
  voice->semitones = semitones;
  return (rd_modal_controls){.ratio = voice->ratio * voice->bend_ratio,
                             .decay = controls[RD_STRING_DECAY],
                             .brightness = voice->glided[RD_BRIGHTNESS_GOAL],
                             .gains = {voice->glided.x, voice->glided.y},
                             .bowing = voices->controls.bowing};
}

static bool start(rd_voices *voices, rd_voice *voice, const rd_voice_spec *spec) {
  // In silence, its gains have had no reason to glide.
  if (spec->source->own_model && !spec->source->is_listed) rd_model_settle(spec->source->own_model);
  voice->ratio = rd_ratio_of(voice->start_pitch - spec->pitch);
  rd_strike strike = {.velocity = spec->level, .hardness = spec->hardness, .curve = spec->curve};
  if (spec->is_bowed) {
    strike.contact = (rd_contact_spec){
        .kind = RD_BOW,
        .bow = {.stroke = stroke_of(voice), .seconds = INFINITY, .pitch = spec->bowed_hertz}};
  }
  rd_modal_controls controls = follow(voices, voice);
  rd_modal_voice_start(&voice->modes, &voices->stage, spec->model, &strike, &controls);
  voice->start_energy = rd_ringing_energy(&voice->modes.ringing);
  return rd_modal_voice_sounds(&voice->modes);
}

static void set(rd_voices *voices, rd_voice *voice) {
  rd_modal_controls controls = follow(voices, voice);
  rd_modal_voice_set(&voice->modes, &controls);
  if (!voice->is_bowed) return;
  voice->modes.contact.bow.stroke = stroke_of(voice);
  if (voice->is_bow_lifted) voice->modes.contact.bow.end = 0;
}

static void damp(rd_voices *voices, rd_voice *voice, float damper, bool is_prompt) {
  rd_modal_voice_damp(&voice->modes, &voices->mix, damper, is_prompt);
}

static void steal(rd_voices *voices, rd_voice *voice) {
  rd_modal_voice_steal(&voice->modes, &voices->mix);
}

static void cut(rd_voices *voices, rd_voice *voice) {
  rd_modal_voice_cut(&voice->modes, &voices->mix);
}

static bool sounds(const rd_voice *voice) {
  return rd_modal_voice_sounds(&voice->modes);
}

static float share_left(rd_voice *voice) {
  // A bowed note has no strike to measure by, and is as loud as it gets when its bow lifts.
  float energy = rd_ringing_energy(&voice->modes.ringing);
  if (voice->modes.is_touched) voice->start_energy = energy;
  return energy < voice->start_energy ? sqrtf(energy / voice->start_energy) : 1;
}

static void begin_block(rd_voices *voices) {
  for (rd_source *source = voices->sources; source; source = source->next) {
    if (source->own_model) rd_model_glide(source->own_model);
  }
  RD_EACH_VOICE (voice, voices) {
    if (rd_modal_voice_is_direct(&voice->modes))
      rd_modal_voice_begin_block(&voice->modes, &voices->stage);
  }
}

static void render(rd_voices *voices, int frames) {
  RD_EACH_VOICE (voice, voices) {
    if (rd_modal_voice_is_direct(&voice->modes))
      rd_modal_voice_render(&voice->modes, &voices->mix, frames);
  }
}

const rd_voice_kind rd_modal_kind = {.reserve = reserve,
                                     .start = start,
                                     .set = set,
                                     .damp = damp,
                                     .steal = steal,
                                     .cut = cut,
                                     .sounds = sounds,
                                     .share_left = share_left,
                                     .begin_block = begin_block,
                                     .render = render};
