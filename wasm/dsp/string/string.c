#include "dsp/string/string.h"

#include <string.h>

#include "dsp/string/body_swap.h"

// A string's gain at its partials runs into the hundreds, so sympathy would drown its source.
#define INPUT_GAIN (1.0F / 32)
#define INPUT_CUTOFF 5.0 // Hz: a loop would also resonate at dc, but no string is this low
#define FAINTEST_INPUT 1e-15F

// Stolen notes fade in these. With fewer, a strum on a few voices would cut them short.
enum { FEWEST_SPARE_VOICES = 8, MOST_SPARE_VOICES = 16 };

struct rd_strings {
  rd_pool pool;
  double sample_rate;
  int most_notes, polarizations;
  double second_ratio, second_decay, second_share; // of the second polarization
  rd_ensemble ensemble;                            // with spares, in which stolen notes fade out
  rd_parts *held;                                  // by each voice, which reads their tables
  const rd_string_model *model, *body_table;       // of the latest pluck
  rd_body_swap bodies;
  float input_mean;
};

bool rd_strings_prepare(const rd_strings *self, const rd_string_spec *model,
                        const rd_body_spec *body, rd_parts *parts) {
  rd_prepared **of = parts->of;
  if (model)
    of[RD_STRING_MODEL] = rd_prepared_in_pool(rd_string_model_new(model, self->sample_rate));
  if (body) of[RD_STRING_BODY] = rd_body_swap_prepare(&self->bodies, body);
  return (!model || of[RD_STRING_MODEL]) && (!body || of[RD_STRING_BODY]);
}

static void use_parts(void *state, const rd_parts *parts) {
  rd_strings *self = state;
  self->model = parts->of[RD_STRING_MODEL]->data;
  self->body_table = rd_body_swap_to(&self->bodies, parts->of[RD_STRING_BODY]);
}

static void destroy(void *state) {
  rd_strings *self = state;
  for (int i = 0; i < self->ensemble.count; i++) rd_parts_let_go(&self->held[i]);
  rd_body_swap_end(&self->bodies);
  rd_pool_free(self->pool);
}

rd_strings *rd_strings_new(const rd_strings_setup *setup) {
  double sample_rate = setup->sample_rate;
  int notes = setup->voices, polarizations = setup->polarizations;
  int spares = (int)rd_clamp(notes, FEWEST_SPARE_VOICES, MOST_SPARE_VOICES);
  rd_pool pool = {0};
  rd_strings *self = RD_TAKE(&pool, rd_strings, 1);
  rd_ensemble ensemble;
  rd_ensemble_init(&ensemble, &pool, polarizations * (notes + spares), sample_rate);
  rd_parts *held = RD_TAKE(&pool, rd_parts, ensemble.count);
  if (pool.failed) {
    rd_pool_free(pool);
    return NULL;
  }
  *self = (rd_strings){
      .pool = pool,
      .sample_rate = sample_rate,
      .most_notes = notes,
      .polarizations = polarizations,
      .second_ratio = rd_ratio_of(setup->second.cents / 100),
      .second_decay = setup->second.decay,
      .second_share = setup->second.share,
      .ensemble = ensemble,
      .held = held,
      .bodies = {.sample_rate = sample_rate, .channels = setup->channels, .tuning = 1, .decay = 1}};
  return self;
}

// The voice of least priority among those that are leaving, or among those that are not.
static rd_string_voice *weakest(rd_strings *self, bool is_leaving) {
  rd_string_voice *found = NULL;
  for (rd_string_voice *voice = self->ensemble.voices;
       voice < self->ensemble.voices + self->ensemble.count; voice++) {
    if (!voice->note || voice->is_leaving != is_leaving) continue;
    if (!found || rd_string_voice_priority(voice) < rd_string_voice_priority(found)) found = voice;
  }
  return found;
}

static void make_room(rd_strings *self) {
  int staying = 0;
  for (int i = 0; i < self->ensemble.count; i++) {
    staying += self->ensemble.voices[i].note && !self->ensemble.voices[i].is_leaving;
  }
  while (staying > (self->most_notes - 1) * self->polarizations) {
    double note = weakest(self, false)->note;
    for (rd_string_voice *voice = self->ensemble.voices;
         voice < self->ensemble.voices + self->ensemble.count; voice++) {
      if (voice->note != note) continue;
      rd_string_voice_damp(voice, RD_STOLEN_STRING_T60);
      voice->is_leaving = true;
      staying--;
    }
  }
}

static void read_controls(rd_string_voice *voice, const rd_slice *slice) {
  for (int i = 0; i < RD_STRING_CONTROLS; i++) voice->controls[i] = rd_control(slice, i, 0);
}

static void pluck(rd_strings *self, double note, const rd_pluck *event, const rd_slice *slice) {
  rd_plucked plucked = rd_plucked_of(self->model, self->body_table, event);
  make_room(self);
  for (int i = 0; i < self->polarizations; i++) {
    if (i > 0) {
      plucked.blend.string.frequency *= self->second_ratio;
      rd_string_scale_decay(&plucked.blend.string, 1 / self->second_decay);
    }
    rd_string_voice *voice = rd_ensemble_vacant(&self->ensemble);
    if (!voice) voice = weakest(self, true);
    // Even a free lane holds the input that its neighbours have heard.
    rd_string_voice_stop(voice);
    read_controls(voice, slice);
    rd_string_voice_pluck(voice, note, &plucked);
    RD_LANE(voice->lanes->level, voice->lane) =
        (float)(i > 0 ? self->second_share : 1 - self->second_share);
  }
}

static void take_event(void *state, const rd_event *queued, const rd_slice *slice) {
  rd_strings *self = state;
  rd_string_event event;
  memcpy(&event, queued, sizeof event);
  if (event.type == RD_STRING_PLUCK) {
    use_parts(self, &queued->parts);
    pluck(self, event.note, &event.pluck, slice);
    for (int i = 0; i < self->ensemble.count; i++) {
      if (self->ensemble.voices[i].note == event.note)
        rd_parts_change(&self->held[i], &queued->parts);
    }
    return;
  }
  for (rd_string_voice *voice = self->ensemble.voices;
       voice < self->ensemble.voices + self->ensemble.count; voice++) {
    if (!voice->note || (event.note != RD_EVERY_VOICE && event.note != voice->note)) continue;
    if (event.type == RD_STRING_DAMP) rd_string_voice_damp(voice, event.damp.t60);
    if (event.type == RD_STRING_BEND)
      rd_string_voice_bend(voice, event.bend.semitones, event.bend.seconds);
  }
}

static void begin_block(void *state, const rd_slice *slice) {
  rd_strings *self = state;
  for (int i = 0; i < self->ensemble.count; i++) {
    if (self->ensemble.voices[i].note) read_controls(self->ensemble.voices + i, slice);
  }
  rd_ensemble_begin_block(&self->ensemble);
  if (fabsf(self->input_mean) < FAINTEST_INPUT) self->input_mean = 0;
  rd_body_swap_begin_block(&self->bodies, rd_ratio_of(rd_control(slice, RD_STRING_BODY_TUNING, 0)),
                           rd_control(slice, RD_STRING_BODY_DECAY, 0));
}

// Returns whether there is anything to hear.
static bool hear(rd_strings *self, const rd_slice *slice, f32x4 *heard) {
  if (slice->input_is_silent && self->input_mean == 0) {
    memset(heard, 0, slice->frames * sizeof(f32x4));
    return false;
  }
  float rate = (float)(RD_TWO_PI * INPUT_CUTOFF / self->sample_rate);
  for (int n = 0; n < slice->frames; n++) {
    float change = slice->inputs[0][n] - self->input_mean;
    self->input_mean += rate * change;
    heard[n] = INPUT_GAIN * change;
  }
  return true;
}

static void render(void *state, const rd_slice *slice) {
  rd_strings *self = state;
  int frames = slice->frames;
  f32x4 heard[RD_BLOCK], sums[RD_BLOCK];
  bool has_input = hear(self, slice, heard);
  memset(sums, 0, frames * sizeof(f32x4));
  for (int i = 0; i < self->ensemble.count && has_input; i++)
    self->ensemble.voices[i].is_quiet = false;
  for (int i = 0; i < self->ensemble.count; i += RD_LANES)
    rd_ensemble_render_set(self->ensemble.voices + i, heard, sums, slice->offset, frames);
  float mono[RD_BLOCK];
  for (int n = 0; n < frames; n++) mono[n] = rd_sum4(sums[n]);
  rd_body_swap_render(&self->bodies, mono, slice->outputs, frames);
}

const rd_processor rd_strings_processor = {.begin_block = begin_block,
                                           .event = take_event,
                                           .render = render,
                                           .change = use_parts,
                                           .destroy = destroy};
