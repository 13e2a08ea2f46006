#include "dsp/modal/voice.h"

#include <string.h>

#include "dsp/blocks/exp4.h"
#include "dsp/modal/modes/tilt.h"

// The softest mallet stays on for one period of the model's centre, and no longer than this: a
// slower onset is heard as a swell, not as a blow.
#define LONGEST_CONTACT_SECONDS 0.02
// A fit starts up to 8 ms before its recording's onset, so a change of tone comes in around then.
#define ONSET_SECONDS 0.016
// A recorded note that is changed, or has lost modes past Nyquist, rises over this, and so never
// starts with a step.
#define EDGE_SECONDS 0.00025
// Long enough not to click, and short enough to hide under the attack of the strike that steals it.
#define STEAL_SECONDS 0.005
// 140 dB down, where float32 loses it beside a full-scale voice.
#define SILENT_LEVEL 1e-7F
// A gain on an attack or a contact follows by this share a frame, which hides the steps of blocks.
#define GAIN_PACE (1.0F / RD_BLOCK)
#define LOUDEST_ENERGY 1e100

void rd_voice_stage_init(rd_voice_stage *stage, rd_pool *pool, int groups, int channels,
                         bool tilts) {
  rd_mode_states_init(&stage->touched, pool, groups);
  if (tilts) stage->tilted = rd_pool_reserve(pool, 2.0 * channels * groups, sizeof(c32x4));
}

// A contact has no onset, and so takes its column.
static void lay_out(rd_modal_voice *voice, c32x4 *room) {
  int groups = voice->model->groups;
  voice->onset.states = room + groups;
  voice->contact.point.pushes = (f32x4 *)(room + groups);
  voice->contact.point.senses = voice->contact.point.pushes + groups;
  voice->contact.sound = (float(*)[RD_BLOCK])(room + 2 * groups);
}

void rd_modal_voice_move(rd_modal_voice *voice, c32x4 *room) {
  if (rd_modal_voice_sounds(voice)) {
    int size = rd_modal_voice_room(voice->model->groups, voice->model->channels);
    memcpy(room, voice->ringing.states, size * sizeof *room);
    lay_out(voice, room);
  }
  voice->ringing.states = room;
}

void rd_modal_voice_set(rd_modal_voice *voice, const rd_modal_controls *controls) {
  rd_ringing *ringing = &voice->ringing;
  const rd_modal_controls *last = &voice->controls;
  bool is_new = voice->tilt_scale == 0, tilts = is_new || controls->brightness != last->brightness;
  if (tilts)
    voice->tilt_scale = rd_tilt_scale(voice->model, controls->brightness, voice->limits_peak);
  if (tilts || controls->gains[0] != last->gains[0] || controls->gains[1] != last->gains[1]) {
    f32x4 gains = (f32x4){controls->gains[0], controls->gains[1], 1, 1} * voice->tilt_scale;
    ringing->wanted_weights = rd_max4(rd_log4(rd_max4(gains, SILENT_LEVEL)), RD_SILENT_WEIGHT);
    ringing->wanted_weights.zw = 0;
    ringing->wanted_weights[RD_BRIGHTNESS_WEIGHT] = controls->brightness;
    voice->onset.wanted_weights = ringing->wanted_weights;
  }
  ringing->wanted_tuning.ratio = controls->ratio;
  ringing->wanted_tuning.decay = controls->decay;
  voice->onset.wanted_tuning = ringing->wanted_tuning;
  voice->controls = *controls;
}

// Its modes with all their poles, at the present frame.
static rd_mode_states *tuned_modes(const rd_modal_voice *voice, rd_voice_stage *stage) {
  rd_mode_states *set = &stage->touched;
  set->model = voice->model;
  set->states = voice->ringing.states;
  set->origin = stage->mix->offset % RD_BLOCK;
  set->live = voice->model->groups;
  set->floor = voice->ringing.floor;
  set->tuned = 0;
  rd_tuning undamped = {.ratio = voice->controls.ratio, .decay = voice->controls.decay};
  rd_mode_states_tune(set, undamped, set->live);
  return set;
}

// A copy of the model whose gains glide from the voice's last tilt to its present one.
static void tilt_outputs(rd_modal_voice *voice, c32x4 *room, rd_modal_model *tilted) {
  const rd_modal_model *model = voice->model;
  *tilted = *model;
  tilted->is_gliding = model->is_gliding || voice->last_brightness != voice->controls.brightness;
  for (int channel = 0; channel < model->channels; channel++, room += 2 * model->groups) {
    const rd_model_output *output = &model->outputs[channel];
    c32x4 *gains = tilted->outputs[channel].gains = room;
    c32x4 *changes = tilted->outputs[channel].changes = room + model->groups;
    for (int group = 0; group < model->groups; group++) {
      c32x4 last = output->gains[group];
      if (model->is_gliding) last = rd_cadd4(last, output->changes[group]);
      last = rd_cscale4(last, voice->last_scale * rd_tilt(model, group, voice->last_brightness));
      gains[group] =
          rd_cscale4(output->gains[group],
                     voice->tilt_scale * rd_tilt(model, group, voice->controls.brightness));
      changes[group] = rd_csub4(last, gains[group]);
    }
  }
  voice->last_brightness = voice->controls.brightness;
  voice->last_scale = voice->tilt_scale;
}

// To the end of the block.
static void run_contact(rd_modal_voice *voice, rd_voice_stage *stage, rd_mode_states *set) {
  rd_modal_model tilted;
  if (voice->controls.brightness != 0 || voice->last_brightness != 0) {
    tilt_outputs(voice, stage->tilted, &tilted);
    set->model = &tilted;
  }
  rd_contact_run(&voice->contact, set, voice->controls.bowing,
                 stage->mix->now - voice->ringing.shape.start);
  set->model = NULL;
}

static void begin(rd_modal_voice *voice, rd_modal_model *model, double now) {
  c32x4 *room = voice->ringing.states;
  *voice = (rd_modal_voice){
      .model = model, .ringing = {.model = model, .states = room, .shape.start = now}, .level = 1};
  lay_out(voice, room);
}

static void end_direct_sound(rd_modal_voice *voice) {
  if (voice->is_touched) voice->ringing.live = 0;
  voice->attack.source = NULL;
  voice->contact.kind = RD_NO_CONTACT;
  voice->is_touched = false;
}

static void start_contact(rd_modal_voice *voice, rd_voice_stage *stage, const rd_strike *strike) {
  rd_mode_states *set = tuned_modes(voice, stage);
  voice->is_touched = true;
  voice->last_brightness = voice->controls.brightness;
  voice->last_scale = voice->tilt_scale;
  rd_contact_start(&voice->contact, &strike->contact, strike->velocity, set,
                   stage->mix->sums->summers);
  if (voice->contact.kind == RD_NO_CONTACT) end_direct_sound(voice);
  if (voice->is_touched) run_contact(voice, stage, set);
}

void rd_modal_voice_start(rd_modal_voice *voice, rd_voice_stage *stage, rd_modal_model *model,
                          const rd_strike *strike, const rd_modal_controls *controls) {
  rd_mix *mix = stage->mix;
  rd_ringing *ringing = &voice->ringing;
  begin(voice, model, mix->now);
  voice->limits_peak = controls->brightness != 0;
  rd_modal_voice_set(voice, controls);
  bool is_blow = strike->contact.kind == RD_NO_CONTACT;
  double pitch = controls->ratio, hardness = strike->hardness;
  double period = fmin(1 / (model->centre * pitch), LONGEST_CONTACT_SECONDS * model->sample_rate);
  ringing->shape.rise = is_blow ? (float)((1 - hardness) * period) : 0;

  bool is_whole = rd_strike_modes(ringing, strike->velocity);
  // Where a tilt is turned down for the sake of its peak, so is the onset.
  bool has_onset =
      strike->curve &&
      rd_strike_colour(ringing, strike->curve, controls->brightness,
                       rd_tilt_scale(model, controls->brightness, false), voice->onset.states);
  if (!is_blow) {
    start_contact(voice, stage, strike);
    return;
  }
  if (model->is_recorded && (has_onset || !is_whole))
    ringing->shape.rise = fmaxf(ringing->shape.rise, (float)(EDGE_SECONDS * model->sample_rate));
  if (has_onset) {
    c32x4 *states = voice->onset.states;
    voice->onset = *ringing;
    voice->onset.states = states;
    voice->onset.shape.fall = (float)(ONSET_SECONDS * model->sample_rate / pitch);
    rd_mix_add(mix, &voice->onset);
  }
  rd_mix_add(mix, ringing);
  // Slowed noise gains energy by its length, and modes that keep their t60 do not.
  double balance = model->has_constant_q || !model->attack.burst ? 1 : sqrt(fmin(pitch, 1));
  voice->attack =
      (rd_excitation_reader){.source = model->attack.count > 0 ? &model->attack : NULL,
                             .speed = pitch * model->attack_speed,
                             .gain = (float)(balance * strike->velocity * hardness * hardness)};
}

void rd_modal_voice_adopt(rd_modal_voice *voice, rd_mix *mix, rd_modal_model *model,
                          rd_mode_states *source) {
  rd_ringing *ringing = &voice->ringing;
  int live = ringing->live;
  if (live == 0) begin(voice, model, mix->now);
  f32x4 largest = 0;
  for (int group = 0; group < source->live; group++) {
    c32x4 state = source->states[group];
    largest = rd_max4(largest, rd_abs4(state.re) + rd_abs4(state.im));
    ringing->states[group] = group < live ? rd_cadd4(ringing->states[group], state) : state;
  }
  ringing->live = rd_max(live, source->live);
  ringing->floor = fmaxf(ringing->floor, rd_silence_below(rd_largest4(largest)));
  source->live = 0;
  if (live == 0) rd_mix_add(mix, ringing);
}

void rd_modal_voice_begin_block(rd_modal_voice *voice, rd_voice_stage *stage) {
  rd_ringing *ringing = &voice->ringing;
  if (voice->level < SILENT_LEVEL || rd_shape_is_over(&ringing->shape, stage->mix->now))
    end_direct_sound(voice);
  if (!voice->is_touched) return;
  ringing->energy = 0;
  if (voice->contact.kind != RD_NO_CONTACT) {
    run_contact(voice, stage, tuned_modes(voice, stage));
    return;
  }
  voice->is_touched = false;
  for (int group = 0; group < ringing->live; group++)
    ringing->states[group] = rd_cscale4(ringing->states[group], voice->level);
  rd_mix_add(stage->mix, ringing);
}

void rd_modal_voice_render(rd_modal_voice *voice, rd_mix *mix, int frames) {
  if (!rd_modal_voice_is_direct(voice)) return;
  const rd_ringing *ringing = &voice->ringing;
  float shape[RD_BLOCK], attack[RD_BLOCK] = {0}, shapes[RD_SIDES][RD_BLOCK];
  rd_shape_fill(&ringing->shape, mix->now, shape);
  if (voice->attack.source) rd_excitation_add(&voice->attack, attack, frames);
  float loss =
      ringing->wanted_tuning.damper > 0 ? (float)(1 - rd_exp(-ringing->wanted_tuning.damper)) : 0;
  for (int n = 0; n < frames; n++) {
    shape[n] *= voice->level;
    if (voice->level > SILENT_LEVEL / 2) voice->level -= loss * voice->level;
  }
  for (int side = 0; side < rd_min(RD_SIDES, mix->channels); side++) {
    float wanted = voice->controls.gains[side];
    float gap = mix->now == ringing->shape.start ? 0 : voice->gains[side] - wanted;
    for (int n = 0; n < frames; n++) {
      shapes[side][n] = shape[n] * (wanted + gap);
      gap = fabsf(gap) > SILENT_LEVEL ? gap - GAIN_PACE * gap : 0;
    }
    voice->gains[side] = wanted + gap;
  }
  for (int channel = 0; channel < mix->channels; channel++) {
    const float *sound =
        voice->is_touched ? voice->contact.sound[channel] + mix->offset % RD_BLOCK : attack;
    rd_add_shaped(rd_mix_now(mix, channel), sound, shapes[channel % RD_SIDES], frames);
  }
}

void rd_modal_voice_damp(rd_modal_voice *voice, rd_mix *mix, float damper, bool is_prompt) {
  voice->ringing.wanted_tuning.damper = voice->onset.wanted_tuning.damper = damper;
  if (!is_prompt) return;
  rd_mix_hurry(mix, &voice->ringing);
  rd_mix_hurry(mix, &voice->onset);
}

static int frames_left(const rd_mix *mix) {
  return RD_BLOCK - mix->offset % RD_BLOCK;
}

void rd_modal_voice_steal(rd_modal_voice *voice, const rd_mix *mix) {
  double from = mix->now + frames_left(mix), end = from + STEAL_SECONDS * voice->model->sample_rate;
  rd_shape_end(&voice->ringing.shape, from, end);
  rd_shape_end(&voice->onset.shape, from, end);
}

void rd_modal_voice_cut(rd_modal_voice *voice, rd_mix *mix) {
  rd_shape shape = voice->ringing.shape;
  if (shape.start < mix->now) {
    rd_shape_end(&voice->ringing.shape, mix->now, mix->now + frames_left(mix));
    rd_modal_voice_render(voice, mix, frames_left(mix));
    voice->ringing.shape = shape;
  }
  end_direct_sound(voice);
  rd_mix_cut(mix, &voice->onset);
  rd_mix_cut(mix, &voice->ringing);
}

double rd_modal_voice_energy(rd_modal_voice *voice) {
  // Of those that are touched, the oldest counts as the faintest.
  if (voice->contact.kind != RD_NO_CONTACT)
    return LOUDEST_ENERGY * (1 + voice->ringing.shape.start);
  return (double)voice->model->energy * rd_ringing_energy(&voice->ringing);
}
