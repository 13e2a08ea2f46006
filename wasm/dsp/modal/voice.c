#include "dsp/modal/voice.h"

#include "dsp/blocks/exp4.h"

// The softest mallet stays on for one period of the model's centre, and no longer than this: a
// slower onset is heard as a swell, not as a blow.
#define LONGEST_CONTACT_SECONDS 0.02
// A damped voice ends 140 dB down, where float32 loses it beside a full-scale one.
#define SILENT_LOSS 16.1

// The modes of a recorded note end 100 dB down, not 140. That is under any recording's noise, and
// spares a pedalled piano a seventh of its work.
#define RECORDED_FLOOR 100

// Long enough not to click, and short enough to hide under the attack of the strike that steals it.
#define STEAL_SECONDS 0.005

static double loss_at(const rd_voice *voice, double age) {
  return voice->loss + voice->fade * fmax(age - voice->fade_start, 0);
}

// From 0 to 1 as x does, with no corner at either end.
static f32x4 smooth_step(f32x4 x) {
  x = rd_min4(rd_max4(x, 0), 1);
  return x * x * (3 - 2 * x);
}

static f32x4 frames_from(double first) {
  return (float)first + (f32x4){0, 1, 2, 3};
}

// Indexed by frame of the voice's present block.
static void fill_envelope(const rd_voice *voice, float shape[RD_BLOCK]) {
  double start = voice->age - voice->modes.origin;
  for (int n = 0; n < RD_BLOCK; n += 4) {
    f32x4 damped_for = rd_max4(frames_from(start + n - voice->fade_start), 0);
    f32x4 level = rd_exp4((float)-voice->loss - (float)voice->fade * damped_for);
    if (start < voice->rise)
      level *= smooth_step(frames_from(start + n + 1) / (float)(voice->rise + 1));
    if (voice->end > 0)
      level *= smooth_step(-frames_from(start + n - voice->end) /
                           (float)(STEAL_SECONDS * voice->modes.model->sample_rate));
    rd_store4(shape + n, level);
  }
}

static void mix_shaped(const rd_voice *voice, rd_mix *mix, const float shape[RD_BLOCK]) {
  const rd_mode_states *set = &voice->modes;
  if (set->origin == RD_BLOCK) { // a contact has run through the block
    for (int channel = 0; channel < mix->channels; channel++) {
      rd_add_shaped(mix->blocks[channel], voice->contact.room.sound[channel], shape, RD_BLOCK);
    }
    return;
  }
  rd_mix_add(mix, set, shape);
  if (!voice->attack.source) return;
  float attack[RD_BLOCK] = {0};
  rd_excitation_reader reader = voice->attack;
  reader.frame = voice->age;
  int frames = RD_BLOCK - set->origin;
  rd_excitation_add(&reader, attack, frames);
  for (int channel = 0; channel < mix->channels; channel++) {
    rd_add_shaped(mix->blocks[channel] + set->origin, attack, shape + set->origin, frames);
  }
}

void rd_voice_mix(rd_voice *voice, rd_mix *mix, const rd_modal_controls *controls) {
  if (voice->contact.kind != RD_NO_CONTACT) {
    double age = voice->age;
    voice->age += RD_BLOCK - voice->modes.origin;
    rd_contact_run(&voice->contact, &voice->modes, mix, controls->bowing, age);
  }
  float shape[RD_BLOCK];
  fill_envelope(voice, shape);
  mix_shaped(voice, mix, shape);
}

void rd_voice_tune(rd_voice *voice, rd_tuning tuning) {
  tuning.ratio *= voice->ratio * voice->bend;
  rd_mode_states *set = &voice->modes;
  rd_mode_states_tune(set, tuning,
                      voice->contact.kind == RD_NO_CONTACT ? set->live : set->model->groups);
}

void rd_voice_advance(rd_voice *voice) {
  voice->age += RD_BLOCK - voice->modes.origin;
  voice->energy = 0;
  rd_mode_states_advance(&voice->modes);
  rd_excitation_reader *attack = &voice->attack;
  // The margin covers the interpolator's ringing past the end of the table.
  if (attack->source &&
      (voice->age - RD_BLOCK) * attack->speed > attack->source->count + RD_BLOCK) {
    attack->source = NULL;
  }
  if (loss_at(voice, voice->age) > SILENT_LOSS || (voice->end > 0 && voice->age >= voice->end)) {
    voice->modes.live = 0;
    attack->source = NULL;
    voice->contact.kind = RD_NO_CONTACT;
  }
}

void rd_voice_strike(rd_voice *voice, const rd_modal_model *model, rd_mix *mix,
                     const rd_modal_controls *controls, const rd_strike_event *strike, int offset) {
  bool is_blow = strike->contact.kind == RD_NO_CONTACT;
  double pitch = controls->tuning.ratio * strike->ratio;
  double period = fmin(1 / (model->centre * pitch), LONGEST_CONTACT_SECONDS * model->sample_rate);
  // Slowed noise gains energy by its length, and modes that keep their t60 do not.
  double balance = model->has_constant_q || !model->attack.burst ? 1 : sqrt(fmin(pitch, 1));
  *voice = (rd_voice){
      .modes = voice->modes,
      .contact.room = voice->contact.room,
      .attack = {.source = is_blow && model->attack.count > 0 ? &model->attack : NULL,
                 .speed = pitch * model->attack_speed,
                 .gain = (float)(balance * strike->velocity * strike->hardness * strike->hardness)},
      .id = strike->id,
      .ratio = strike->ratio,
      .bend = 1,
      .rise = is_blow ? (1 - strike->hardness) * period : 0,
  };
  rd_mode_states *set = &voice->modes;
  rd_mode_states_use(set, model);
  set->live = model->groups;
  set->origin = offset;
  set->has_steps &= offset == 0;
  rd_voice_tune(voice, controls->tuning);

  // A push that lasts as long as the contact reaches the modes through a second-order lowpass.
  float cycles_in_rise = (float)voice->rise / RD_GRID_SIZE;
  f32x4 largest = 0;
  for (int group = 0; group < model->groups; group++) {
    f32x4 cycles = rd_pole_bins(&set->poles[group]) * cycles_in_rise;
    f32x4 level = (float)strike->velocity * model->strikes[group] * rd_below_nyquist(set, group);
    set->states[group] = (c32x4){level / (1 + cycles * cycles), 0};
    largest = rd_max4(largest, rd_abs4(set->states[group].re));
  }
  set->floor = rd_silence_below(rd_sum4(largest) / 4);
  if (is_blow && model->is_struck_once) set->floor *= RECORDED_FLOOR;
  if (!is_blow)
    rd_contact_start(&voice->contact, &strike->contact, strike->velocity, set, &mix->summer);
  rd_voice_mix(voice, mix, controls);
}

void rd_voice_damp(rd_voice *voice, rd_mix *mix, double fade, int offset) {
  if (voice->contact.kind == RD_BOW) voice->contact.bow.end = 0;
  if (fade <= voice->fade) return;
  float before[RD_BLOCK], change[RD_BLOCK];
  fill_envelope(voice, before);
  double now = voice->age - voice->modes.origin + offset;
  voice->loss = loss_at(voice, now);
  voice->fade = fade;
  voice->fade_start = now;
  fill_envelope(voice, change);
  for (int n = 0; n < RD_BLOCK; n++) change[n] = n < offset ? 0 : change[n] - before[n];
  mix_shaped(voice, mix, change);
}

void rd_voice_cut(rd_voice *voice, rd_mix *mix, int offset) {
  float shape[RD_BLOCK];
  fill_envelope(voice, shape);
  for (int n = 0; n < RD_BLOCK; n += 4) {
    *(f32x4 *)(shape + n) *= -smooth_step(frames_from(n - offset) / (float)(RD_BLOCK - offset));
  }
  mix_shaped(voice, mix, shape);
}

void rd_voice_steal(rd_voice *voice) {
  voice->end = voice->age + (RD_BLOCK - voice->modes.origin) +
               STEAL_SECONDS * voice->modes.model->sample_rate;
}

void rd_voice_adopt(rd_voice *voice, rd_mode_states *source, double fade) {
  rd_mode_states *set = &voice->modes;
  float kept = (float)rd_exp(-loss_at(voice, voice->age));
  for (int group = 0; group < rd_max(set->live, source->live); group++) {
    c32x4 state = group < set->live ? rd_cscale4(set->states[group], kept) : (c32x4){0};
    set->states[group] = group < source->live ? rd_cadd4(state, source->states[group]) : state;
  }
  set->live = rd_max(set->live, source->live);
  set->floor = source->floor;
  rd_mode_states_use(set, source->model);
  source->live = 0;
  *voice = (rd_voice){.modes = *set, .ratio = 1, .bend = 1, .fade = fade};
}

double rd_voice_energy(rd_voice *voice) {
  if (voice->energy > 0) return voice->energy;
  const rd_modal_model *model = voice->modes.model;
  for (int channel = 0; channel < model->channels; channel++) {
    voice->energy += rd_mode_states_energy(&voice->modes, model->outputs[channel].gains);
  }
  return voice->energy *= rd_exp(-2 * loss_at(voice, voice->age));
}
