#include "dsp/instrument/sources.h"

#include <string.h>

#include "dsp/instrument/morph.h"
#include "dsp/string/string.h"

// A lone model peaks near half of full scale, and ten notes that start together add up in phase.
#define HEADROOM 0.125F
// The share of its hardness that a mallet loses at the lowest velocity.
#define SOFTENING 0.4
#define FAINTEST_LEVEL 1e-12

static const rd_processor *const PROCESSORS[RD_SOURCES] = {
    [RD_MODAL_SOURCE] = &rd_modal_processor, [RD_STRING_SOURCE] = &rd_strings_processor};

// As the source numbers them. They are not held.
static rd_parts parts_of(int kind, const rd_parts *parts) {
  rd_parts own = {0};
  bool is_string = kind == RD_STRING_SOURCE;
  int first = is_string ? RD_FIRST_STRING_PART : 0,
      end = is_string ? RD_SOUND_PART : RD_FIRST_STRING_PART;
  for (int i = first; i < end; i++) own.of[i - first] = parts->of[i];
  return own;
}

void rd_sources_change(rd_sources *sources, const rd_parts *parts) {
  const rd_sound *sound = parts->of[RD_SOUND_PART]->data;
  rd_source *source = &sources->of[sound->kind];
  rd_parts own = parts_of(sound->kind, parts);
  rd_parts_change(&source->parts, &own);
  PROCESSORS[sound->kind]->change(source->self, &source->parts);
}

void rd_sources_free(rd_sources *sources) {
  for (int kind = 0; kind < RD_SOURCES; kind++) {
    if (sources->of[kind].self) PROCESSORS[kind]->destroy(sources->of[kind].self);
    rd_parts_let_go(&sources->of[kind].parts);
  }
}

// Returns whether there is such a source. One that was made within a block has yet to begin it.
static bool is_ready(rd_sources *sources, int kind, const rd_slice *slice) {
  rd_source *source = &sources->of[kind];
  if (!source->self) return false;
  if (source->has_begun) return true;
  rd_slice own = *slice;
  if (kind == RD_MODAL_SOURCE) {
    own.controls[RD_MODAL_BOW_VELOCITY] = slice->controls[RD_INSTRUMENT_BOW_VELOCITY];
    own.controls[RD_MODAL_BOW_FORCE] = slice->controls[RD_INSTRUMENT_BOW_FORCE];
  }
  PROCESSORS[kind]->begin_block(source->self, &own);
  return source->has_begun = true;
}

void rd_sources_begin_block(rd_sources *sources, const rd_slice *slice) {
  for (int kind = 0; kind < RD_SOURCES; kind++) {
    sources->of[kind].has_begun = false;
    is_ready(sources, kind, slice);
  }
}

static void send(rd_sources *sources, int kind, const void *event, size_t size,
                 const rd_parts *parts, const rd_slice *slice) {
  if (!is_ready(sources, kind, slice)) return;
  rd_event queued = {.parts = parts ? parts_of(kind, parts) : (rd_parts){0}};
  memcpy(queued.bytes, event, size);
  PROCESSORS[kind]->event(sources->of[kind].self, &queued, slice);
}

static void send_to_both(rd_sources *sources, rd_modal_event modal, rd_string_event string,
                         const rd_slice *slice) {
  send(sources, RD_MODAL_SOURCE, &modal, sizeof modal, NULL, slice);
  send(sources, RD_STRING_SOURCE, &string, sizeof string, NULL, slice);
}

// By the curve of General MIDI.
static double level_of(rd_touch_of_key touch) {
  return touch.gain * touch.velocity * touch.velocity;
}

// It has its recordings' level.
static rd_strike_event strike_of_zone(const rd_sources *sources, rd_zone_set *zones, double id,
                                      rd_touch_of_key touch, rd_morph *morph) {
  *morph =
      rd_morph_of(zones, (rd_morph_request){.pitch = touch.pitch,
                                            .velocity = touch.velocity,
                                            .is_tempered = sources->is_tempered,
                                            .variation = touch.is_repeat ? sources->variation : 0,
                                            .seed = (uint32_t)id});
  return (rd_strike_event){.id = id,
                           .velocity = touch.gain / HEADROOM,
                           .ratio = rd_ratio_of(morph->semitones),
                           .hardness = touch.hardness,
                           .maker = {.fill = rd_morph_fill, .context = morph}};
}

static double start_modes(rd_sources *sources, double id, rd_touch_of_key touch,
                          const rd_parts *parts, const rd_slice *slice) {
  rd_sound *sound = parts->of[RD_SOUND_PART]->data;
  rd_modal_event event = {.type = RD_MODAL_STRIKE};
  double own_pitch = sound->pitch, release = 0;
  rd_morph morph;
  if (sound->zones.count) {
    event.strike = strike_of_zone(sources, &sound->zones, id, touch, &morph);
    own_pitch = rd_frequency_of(morph.zone->note + morph.zone->cents / 100);
    release = morph.zone->release;
  } else {
    event.strike =
        (rd_strike_event){.id = id,
                          .velocity = level_of(touch),
                          .ratio = rd_frequency_of(touch.pitch) / own_pitch,
                          .hardness = touch.hardness * (1 - SOFTENING * (1 - touch.velocity))};
  }
  if (touch.is_bowed) {
    event.strike.contact = (rd_contact_spec){
        .kind = RD_BOW,
        .bow = {.stroke = touch.stroke, .seconds = INFINITY, .pitch = (float)own_pitch}};
  }
  send(sources, RD_MODAL_SOURCE, &event, sizeof event, parts, slice);
  return release;
}

static void start_string(rd_sources *sources, double id, rd_touch_of_key touch,
                         const rd_parts *parts, const rd_slice *slice) {
  double frequency = rd_frequency_of(touch.pitch);
  if (frequency < RD_LOWEST_STRING || frequency > sources->sample_rate / 4) return;
  rd_string_event event = {.type = RD_STRING_PLUCK,
                           .note = id,
                           .pluck = {.frequency = frequency,
                                     .velocity = level_of(touch),
                                     .t60 = RD_FROM_MODEL,
                                     .position = touch.position,
                                     .odd_harmonics = RD_FROM_MODEL}};
  send(sources, RD_STRING_SOURCE, &event, sizeof event, parts, slice);
}

double rd_sources_start(rd_sources *sources, double id, rd_touch_of_key touch,
                        const rd_parts *parts, const rd_slice *slice) {
  const rd_sound *sound = parts->of[RD_SOUND_PART]->data;
  if (level_of(touch) < FAINTEST_LEVEL) return 0;
  if (sound->kind == RD_MODAL_SOURCE) return start_modes(sources, id, touch, parts, slice);
  start_string(sources, id, touch, parts, slice);
  return 0;
}

void rd_sources_damp(rd_sources *sources, double id, double t60, const rd_slice *slice) {
  send_to_both(sources, (rd_modal_event){.type = RD_MODAL_DAMP, .damp = {.id = id, .t60 = t60}},
               (rd_string_event){.type = RD_STRING_DAMP, .note = id, .damp.t60 = t60}, slice);
}

void rd_sources_bend(rd_sources *sources, double id, double semitones, const rd_slice *slice) {
  send_to_both(
      sources,
      (rd_modal_event){.type = RD_MODAL_BEND, .bend = {.id = id, .factor = rd_ratio_of(semitones)}},
      (rd_string_event){.type = RD_STRING_BEND, .note = id, .bend.semitones = semitones}, slice);
}

void rd_sources_move_bow(rd_sources *sources, rd_modal_event_type type, double id, rd_stroke stroke,
                         const rd_slice *slice) {
  rd_modal_event event = {.type = type, .bow = {.id = id, .stroke = stroke}};
  send(sources, RD_MODAL_SOURCE, &event, sizeof event, NULL, slice);
}

void rd_sources_render(rd_sources *sources, const rd_slice *slice) {
  float blocks[RD_MAX_CHANNELS][RD_BLOCK];
  rd_slice own = *slice;
  for (int channel = 0; channel < slice->output_count; channel++) {
    own.outputs[channel] = blocks[channel];
    memset(slice->outputs[channel], 0, slice->frames * sizeof(float));
  }
  for (int kind = 0; kind < RD_SOURCES; kind++) {
    if (!is_ready(sources, kind, slice)) continue;
    PROCESSORS[kind]->render(sources->of[kind].self, &own);
    for (int channel = 0; channel < slice->output_count; channel++) {
      rd_add_scaled_frames(slice->outputs[channel], blocks[channel], HEADROOM, slice->frames);
    }
  }
}
