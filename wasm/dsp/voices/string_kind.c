// Voices of plucked strings. Those of one source sound through its body.
#include <string.h>

#include "dsp/voices/voice.h"

// A gain follows with this time constant, which hides the steps of a controller.
#define GLIDE_SECONDS 0.01
#define SETTLED 1e-6F

static bool reserve(rd_voices *voices, int strings) {
  if (voices->ensemble.count > 0) return true;
  rd_ensemble_init(&voices->ensemble, &voices->string_pool, strings + RD_SPARE_VOICES,
                   voices->sample_rate);
  if (!voices->string_pool.failed) return true;
  rd_pool_free(voices->string_pool);
  voices->string_pool = (rd_pool){0};
  voices->ensemble.count = 0;
  return false;
}

// A string's number is that of its voice's slot, from 1.
static rd_voice *voice_of(const rd_voices *voices, const rd_string_voice *string) {
  return voices->slots + (int)string->note - 1;
}

static void set(rd_voices *voices, rd_voice *voice) {
  f32x4 goals = rd_voice_goals(voices, voice);
  float *controls =
      memcpy(voice->string->controls, voices->controls.shared, sizeof voice->string->controls);
  controls[RD_STRING_TUNING] += goals[RD_BEND_GOAL];
  controls[RD_STRING_BRIGHTNESS] = goals[RD_BRIGHTNESS_GOAL];
  controls[RD_STRING_VIBRATO] += voice->channel->vibrato;
  for (int side = 0; side < RD_SIDES; side++) {
    voice->wanted_gains[side] = goals[side];
    if (voice->start == voices->mix.now) voice->gains[side] = goals[side];
  }
}

static bool start(rd_voices *voices, rd_voice *voice, const rd_voice_spec *spec) {
  rd_pluck pluck = {.frequency = rd_frequency_of(voice->start_pitch),
                    .velocity = spec->strength,
                    .t60 = RD_FROM_MODEL,
                    .position = spec->position,
                    .odd_harmonics = RD_FROM_MODEL};
  if (pluck.frequency < RD_LOWEST_STRING || pluck.frequency > voices->sample_rate / 4) return false;
  voice->output_level = (float)(spec->level / spec->strength);
  voice->string = rd_ensemble_vacant(&voices->ensemble);
  rd_string_voice_stop(voice->string);
  set(voices, voice);
  rd_plucked plucked = rd_plucked_of(spec->source->strings, spec->source->body_table, &pluck);
  rd_string_voice_pluck(voice->string, (double)(voice - voices->slots + 1), &plucked);
  return true;
}

// On a string it is a fade, which cannot be taken back.
static void damp(rd_voices *voices, rd_voice *voice, float damper, bool is_prompt) {
  (void)is_prompt;
  rd_string_voice_damp(voice->string, RD_LN_1000 / (damper * voices->sample_rate));
}

static void steal(rd_voices *voices, rd_voice *voice) {
  (void)voices;
  rd_string_voice_damp(voice->string, RD_STOLEN_STRING_T60);
}

static void cut(rd_voices *voices, rd_voice *voice) {
  (void)voices;
  rd_string_voice_stop(voice->string);
}

static bool sounds(const rd_voice *voice) {
  return voice->string->note != 0;
}

static float share_left(rd_voice *voice) {
  double level = rd_string_voice_priority(voice->string);
  return level < voice->string->loudest ? (float)level / voice->string->loudest : 1;
}

static int sides_of(const rd_voices *voices) {
  return rd_min(RD_SIDES, voices->mix.channels);
}

static void begin_block(rd_voices *voices) {
  if (voices->ensemble.count == 0) return;
  rd_ensemble_begin_block(&voices->ensemble);
  // A string that has just ended is free for the next note, so its voice must not keep it.
  RD_EACH_VOICE (voice, voices) {
    if (voice->string && !sounds(voice)) voice->source = NULL;
  }
  const float *controls = voices->controls.shared;
  double tuning = rd_ratio_of(controls[RD_STRING_BODY_TUNING]);
  for (rd_source *source = voices->sources; source; source = source->next) {
    for (int side = 0; side < sides_of(voices) && source->strings; side++) {
      rd_body_begin_block(source->bodies[side], tuning, controls[RD_STRING_BODY_DECAY]);
      source->is_sounding |= rd_body_sounds(source->bodies[side]);
    }
  }
}

static void add_to_bus(const rd_voices *voices, rd_voice *voice, const float *lane, int frames) {
  float kept = (float)(1 - 1 / (GLIDE_SECONDS * voices->sample_rate));
  for (int side = 0; side < sides_of(voices); side++) {
    float *bus = voice->source->bus[side], wanted = voice->wanted_gains[side];
    float gap = voice->gains[side] - wanted, gain = voice->output_level * wanted;
    int n = 0;
    for (; n < frames && fabsf(gap) > SETTLED; n++, gap *= kept)
      bus[n] += voice->output_level * (wanted + gap) * lane[RD_LANES * n];
    if (n < frames) gap = 0;
    for (; n < frames; n++) bus[n] += gain * lane[RD_LANES * n];
    voice->gains[side] = wanted + gap;
  }
}

static void render_bodies(rd_voices *voices, rd_source *source, int frames) {
  float blocks[RD_MAX_CHANNELS][RD_BLOCK], *outputs[RD_MAX_CHANNELS];
  rd_mix *mix = &voices->mix;
  for (int channel = 0; channel < mix->channels; channel++) outputs[channel] = blocks[channel];
  for (int side = 0; side < sides_of(voices); side++) {
    rd_body_render(source->bodies[side], source->bus[side], outputs, frames);
    for (int channel = side; channel < mix->channels; channel += RD_SIDES)
      rd_add_shaped(rd_mix_now(mix, channel), blocks[channel], NULL, frames);
  }
  memset(source->bus, 0, sizeof source->bus);
}

static void render(rd_voices *voices, int frames) {
  static const f32x4 SILENCE[RD_BLOCK];
  for (int first = 0; first < voices->ensemble.count; first += RD_LANES) {
    rd_string_voice *set = voices->ensemble.voices + first;
    if (set[0].note + set[1].note + set[2].note + set[3].note == 0) continue;
    f32x4 sums[RD_BLOCK] = {0};
    rd_ensemble_render_set(set, SILENCE, sums, voices->mix.offset % RD_BLOCK, frames);
    for (int lane = 0; lane < RD_LANES; lane++) {
      if (set[lane].note)
        add_to_bus(voices, voice_of(voices, set + lane), (const float *)sums + lane, frames);
    }
  }
  for (rd_source *source = voices->sources; source; source = source->next) {
    if (source->strings) render_bodies(voices, source, frames);
  }
}

const rd_voice_kind rd_string_kind = {.reserve = reserve,
                                      .start = start,
                                      .set = set,
                                      .damp = damp,
                                      .steal = steal,
                                      .cut = cut,
                                      .sounds = sounds,
                                      .share_left = share_left,
                                      .begin_block = begin_block,
                                      .render = render};
