#include "dsp/voices/voices.h"

// With more moving modes than this, some six piano notes, the steps of a longer hop are masked.
enum { CROWD_GROUPS = 512 };
// A bow may not have spoken yet, and is still wanted.
#define BOWED_LOUDNESS 1e9

enum { KIND_COUNT = 2 };
static const rd_voice_kind *const KINDS[KIND_COUNT] = {&rd_modal_kind, &rd_string_kind};

void rd_voices_init(rd_voices *voices, rd_pool *pool, int count, int channels, double sample_rate) {
  *voices = (rd_voices){.sample_rate = sample_rate, .slot_count = count + RD_SPARE_VOICES};
  voices->slots = RD_TAKE(pool, rd_voice, voices->slot_count);
  rd_mix_init(&voices->mix, pool, channels, CROWD_GROUPS);
}

void rd_voices_free(rd_voices *voices) {
  for (rd_source *source = voices->sources; source; source = source->next) rd_let_go(source->owner);
  rd_pool_free(voices->modal_pool);
  rd_pool_free(voices->string_pool);
}

static double loudness_of(rd_voice *voice) {
  if (voice->is_bowed && !voice->is_bow_lifted) return BOWED_LOUDNESS;
  const rd_channel_expression *channel = voice->channel;
  return rd_voice_level(voice) * (channel->gains[0] + channel->gains[1]) * channel->expression;
}

// Among those that are stolen, or those that are not; of one kind, or of any. The oldest of equals.
static rd_voice *faintest(rd_voices *voices, bool is_stolen, const rd_voice_kind *kind) {
  rd_voice *found = NULL;
  double least = INFINITY;
  RD_EACH_VOICE (voice, voices) {
    if (voice->is_stolen != is_stolen || (kind && voice->source->kind != kind)) continue;
    double loudness = loudness_of(voice);
    if (found && (loudness == least ? voice->start >= found->start : loudness > least)) continue;
    found = voice;
    least = loudness;
  }
  return found;
}

void rd_voices_cut(rd_voices *voices, rd_voice *voice) {
  voice->source->kind->cut(voices, voice);
  voice->source = NULL;
}

// Leaves fewer than `most` voices that stay, and fewer than that and the spare ones in all.
static void make_room(rd_voices *voices, int most, const rd_voice_kind *kind) {
  int counts[2] = {0};
  RD_EACH_VOICE (voice, voices) counts[voice->is_stolen] += !kind || voice->source->kind == kind;
  for (; counts[false] >= most; counts[false]--, counts[true]++) {
    rd_voice *voice = faintest(voices, false, kind);
    voice->is_stolen = true;
    voice->source->kind->steal(voices, voice);
  }
  for (; counts[false] + counts[true] >= most + RD_SPARE_VOICES; counts[true]--)
    rd_voices_cut(voices, faintest(voices, true, kind));
}

rd_voice *rd_voices_start(rd_voices *voices, const rd_voice_spec *spec) {
  rd_source *source = spec->source;
  make_room(voices, source->most_voices, source->kind);
  make_room(voices, voices->slot_count - RD_SPARE_VOICES, NULL);
  rd_voice *voice = voices->slots;
  while (voice->source) voice++;
  voices->used = rd_max(voices->used, (int)(voice - voices->slots) + 1);
  *voice = (rd_voice){.source = source,
                      .channel = spec->channel,
                      .note = spec->note,
                      .start = voices->mix.now,
                      .start_pitch = spec->note->pitch + spec->channel->semitones,
                      .strength = spec->strength,
                      .is_bowed = spec->is_bowed,
                      .force = spec->force,
                      .modes.ringing.states = voice->modes.ringing.states};
  if (!source->kind->start(voices, voice, spec)) {
    voice->source = NULL;
    return NULL;
  }
  if (!source->is_listed) {
    rd_hold(source->owner);
    source->next = voices->sources;
    voices->sources = source;
  }
  source->is_listed = source->is_sounding = true;
  return voice;
}

static void drop_silent_sources(rd_voices *voices) {
  for (rd_source **link = &voices->sources; *link;) {
    rd_source *source = *link;
    source->is_listed = source->is_sounding;
    source->is_sounding = false;
    if (source->is_listed) {
      link = &source->next;
    } else {
      *link = source->next;
      rd_let_go(source->owner);
    }
  }
}

void rd_voices_begin_block(rd_voices *voices) {
  int used = 0;
  RD_EACH_VOICE (voice, voices) {
    const rd_voice_kind *kind = voice->source->kind;
    if (!kind->sounds(voice)) {
      voice->source = NULL;
      continue;
    }
    if (voice->note) kind->set(voices, voice);
    voice->source->is_sounding = true;
    used = (int)(voice - voices->slots) + 1;
  }
  voices->used = used;
  drop_silent_sources(voices);
  rd_mix_begin_block(&voices->mix);
  for (int i = 0; i < KIND_COUNT && voices->sources; i++) KINDS[i]->begin_block(voices);
}

void rd_voices_render(rd_voices *voices, float *const *outputs, int frames) {
  // A controller on a note's own frame counts from its start, in whichever order the two came.
  RD_EACH_VOICE (voice, voices) {
    if (voice->start == voices->mix.now && voice->note) voice->source->kind->set(voices, voice);
  }
  for (int i = 0; i < KIND_COUNT && voices->sources; i++) KINDS[i]->render(voices, frames);
  rd_mix_render(&voices->mix, outputs, frames);
}
