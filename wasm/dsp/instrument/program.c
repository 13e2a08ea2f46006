#include "dsp/instrument/program.h"

#include "dsp/blocks/exp4.h"
#include "dsp/instrument/morph.h"

// A lone model peaks near half of full scale, and ten notes that start together add up in phase.
#define HEADROOM 0.125
// The share of its hardness that a mallet loses at the lowest velocity.
#define SOFTENING 0.4
#define FAINTEST_STRENGTH 1e-12
// Under the soft pedal a hammer strikes fewer strings, with fresh felt: 4 dB less in all, and 2 dB
// less for each octave above the key.
#define SOFT_PEDAL_NEPERS 0.46
#define SOFT_PEDAL_DARKNESS 0.33

static void destroy(void *data) {
  rd_program *program = data;
  rd_let_go(program->shared);
  rd_gains_let_go(&program->gains);
  for (int side = 0; side < RD_SIDES; side++) rd_body_free(program->source.bodies[side]);
  rd_pool_free(program->pool);
}

// Returns the size that its kind of voice needs.
static int set_up(rd_program *program, const rd_program_spec *spec, const rd_voices *voices) {
  rd_source *source = &program->source;
  rd_pool *pool = &program->pool;
  int channels = voices->mix.channels;
  if (spec->modal) {
    source->own_model = RD_TAKE(pool, rd_modal_model, 1);
    if (pool->failed) return 0;
    rd_model_init(source->own_model, pool, spec->modal, spec->order, channels, voices->sample_rate);
    return source->own_model->groups;
  }
  const rd_shared_model *shared = spec->shared->data;
  if (shared->strings) {
    source->kind = &rd_string_kind;
    source->strings = shared->strings;
    source->body_table = shared->body_table;
    for (int side = 0; side < rd_min(RD_SIDES, channels); side++) {
      source->bodies[side] = rd_body_new(spec->body, voices->sample_rate, channels);
      pool->failed |= !source->bodies[side];
    }
    return spec->voices;
  }
  program->turns = RD_TAKE(pool, int, shared->zones.count);
  rd_piano *piano = spec->piano ? RD_TAKE(pool, rd_piano, 1) : NULL;
  if (piano) *piano = *spec->piano;
  program->piano = piano;
  return shared->zones.most_groups;
}

rd_prepared *rd_program_new(const rd_program_spec *spec, rd_voices *voices) {
  rd_pool pool = {0};
  rd_program *program = RD_TAKE(&pool, rd_program, 1);
  if (!program) return NULL;
  program->pool = pool;
  program->shared = rd_hold(spec->shared);
  program->pitch = spec->pitch;
  program->source.kind = &rd_modal_kind;
  program->source.most_voices = spec->voices;
  rd_prepared *owner = rd_prepared_new(program, destroy);
  if (!owner) return NULL;
  program->source.owner = owner;
  int size = set_up(program, spec, voices);
  if (!program->pool.failed && program->source.kind->reserve(voices, size)) return owner;
  rd_let_go(owner);
  return NULL;
}

// It has its recordings' level.
static rd_voice *play_zone(rd_program *program, rd_voices *voices, const rd_note_request *request,
                           rd_voice_spec spec, double *release) {
  const rd_shared_model *shared = program->shared->data;
  double softness = program->piano ? program->piano->soft_pedal * request->soft_pedal : 0;
  rd_morph morph =
      rd_morph_of(&shared->zones, program->turns,
                  (rd_morph_request){.pitch = spec.note->pitch + spec.channel->semitones,
                                     .velocity = request->touch.velocity,
                                     .is_tempered = request->is_tempered,
                                     .variation = request->variation,
                                     .seed = request->seed,
                                     .darkness = SOFT_PEDAL_DARKNESS * softness});
  const rd_zone *zone = morph.zone;
  double band = M_LN2 / RD_BANDS_AN_OCTAVE;
  rd_tone_curve curve = {.log_gains = morph.log_gains,
                         .count = RD_MAX_ZONE_BANDS,
                         .log_lowest =
                             (float)(rd_log(rd_frequency_of(zone->note)) - RD_PITCH_BAND * band),
                         .log_spacing = (float)band};
  spec.model = &shared->zones.zones[zone - shared->zones.zones].modes;
  spec.pitch = morph.pitch;
  spec.level = request->share *
               rd_exp(fmin(morph.log_level - SOFT_PEDAL_NEPERS * softness, RD_LARGEST_EXP4));
  spec.curve = &curve;
  spec.bowed_hertz = (float)rd_frequency_of(zone->note + zone->cents / 100);
  *release = zone->release;
  return rd_voices_start(voices, &spec);
}

rd_voice *rd_program_play(rd_program *program, rd_voices *voices, const rd_note_request *request,
                          double *release) {
  const rd_key_touch *touch = &request->touch;
  // By the curve of General MIDI.
  double strength = touch->velocity * touch->velocity;
  rd_voice_spec spec = {.source = &program->source,
                        .channel = request->channel,
                        .note = request->note,
                        .strength = strength,
                        .level = request->share * strength * HEADROOM,
                        .hardness = touch->hardness,
                        .is_bowed = touch->is_bowed,
                        .force = touch->force,
                        .position = touch->position};
  *release = 0;
  if (strength < FAINTEST_STRENGTH) return NULL;
  if (program->turns) return play_zone(program, voices, request, spec, release);
  if (program->source.own_model) {
    spec.model = program->source.own_model;
    spec.pitch = 69 + 12 / M_LN2 * rd_log(program->pitch / 440);
    spec.hardness *= (float)(1 - SOFTENING * (1 - touch->velocity));
    spec.bowed_hertz = (float)program->pitch;
  }
  return rd_voices_start(voices, &spec);
}
