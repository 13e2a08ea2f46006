#include "dsp/modal/contact/contact.h"

#include <string.h>

#include "dsp/blocks/exp4.h"

// Just more than rounding can add to a pole, so that a lossless mode never grows.
#define POLE_MARGIN (1 - 2e-7F)
// A bow damps the modes above its tone, by this many nepers for each radian between them. Without
// it, the long and mistuned partials of a stiff string beat against the tone for seconds.
#define HAIR_LOSS 0.002F
// Keeps friction defined on a point whose modes have all been tuned past Nyquist.
#define LEAST_MOBILITY 1e-9F
// A mallet that has not rebounded by then is taken away.
#define LONGEST_BLOW_SECONDS 0.5

void rd_contact_start(rd_contact *contact, const rd_contact_spec *spec, double velocity,
                      rd_mode_states *set, rd_summer *summer) {
  double rate = set->model->sample_rate;
  int origin = set->origin;
  contact->kind = spec->kind;
  if (spec->kind == RD_MALLET) {
    contact->mallet = rd_mallet_of(spec->mallet, velocity, rate);
    rd_place_mallet(contact->point, set->model, spec->mallet.mass / spec->mallet.object_mass);
  } else {
    contact->bow =
        (rd_bow){.stroke = spec->bow.stroke, .end = spec->bow.seconds * rate, .closeness = 1};
    double pitch = spec->bow.pitch / rate;
    if (!rd_place_bow(contact->point, set, summer, pitch, &contact->bow.tone)) {
      contact->kind = RD_NO_CONTACT;
    } else if (pitch > 0) {
      contact->intonation = rd_intonation_of(set->model->turns[contact->bow.tone.mode], pitch);
    }
  }
  set->origin = origin;
  set->live = 0;
  rd_mode_states_wake(set);
}

static inline c32x4 pushed(c32x4 state, f32x4 push, float impulse) {
  return (c32x4){state.re + impulse * push, state.im};
}

static float output_of(const rd_mode_states *set, const f32x4 *pushes, float impulse,
                       const c32x4 *gains) {
  f32x4 sum = 0;
  for (int group = 0; group < set->live; group++) {
    sum += rd_real_product4(pushed(set->states[group], pushes[group], impulse), gains[group]);
  }
  return rd_sum4(sum);
}

// A highpass at 5 Hz. It fades as the bow lifts, so that the ringing takes over with no step.
static void remove_offset(rd_contact *contact, int channel, float closeness_before) {
  float *sound = contact->sound[channel], offset = contact->offsets[channel];
  float share = closeness_before, step = (contact->bow.closeness - share) / RD_BLOCK;
  for (int n = 0; n < RD_BLOCK; n++) {
    offset += contact->bow.pace * (sound[n] - offset);
    sound[n] -= offset * (share += step);
  }
  contact->offsets[channel] = fabsf(offset) > 1e-20F ? offset : 0;
}

// Leaves the modes' `steps` at one frame, and returns the point's mobility. `damped_above` is in
// cycles a sample.
static float begin_steps(rd_contact_point point, rd_mode_states *set, float damped_above,
                         float sharpening, float *velocity) {
  rd_pole_powers(set->poles, set->live, 1, set->steps, sizeof(c32x4));
  f32x4 mobilities = LEAST_MOBILITY, velocities = 0;
  for (int group = 0; group < set->live; group++) {
    f32x4 bins = rd_pole_bins(&set->poles[group]);
    f32x4 loss = HAIR_LOSS * (float)RD_TWO_PI * rd_max4(bins / RD_GRID_SIZE - damped_above, 0);
    set->steps[group] = rd_cscale4(set->steps[group], POLE_MARGIN - loss);
    if (sharpening != 0)
      set->steps[group] =
          rd_cmul4(set->steps[group], rd_turns4(bins * (sharpening / RD_GRID_SIZE)));
    point.senses[group] *= rd_below_nyquist(&set->poles[group]);
    point.pushes[group] *= rd_below_nyquist(&set->poles[group]);
    mobilities += point.senses[group] * point.pushes[group];
    velocities += point.senses[group] * set->states[group].re;
  }
  *velocity = rd_sum4(velocities);
  return rd_sum4(mobilities);
}

void rd_contact_run(rd_contact *contact, rd_mode_states *set, rd_stroke factors, double age) {
  const rd_modal_model *model = set->model;
  const f32x4 *pushes = contact->point.pushes, *senses = contact->point.senses;
  const c32x4 *gains = model->outputs[0].gains, *steps = set->steps;
  c32x4 *states = set->states;
  float(*sound)[RD_BLOCK] = contact->sound;
  memset(sound, 0, model->channels * sizeof *sound);
  bool is_bow = contact->kind == RD_BOW;
  float tone = is_bow ? (float)(model->turns[contact->bow.tone.mode] * set->tuning.ratio) : 1;
  float closeness = is_bow ? contact->bow.closeness : 0,
        sharpening = closeness * contact->intonation.sharpening;
  float velocity = 0, mobility = begin_steps(contact->point, set, tone, sharpening, &velocity);
  const int groups = set->live;
  int mode = is_bow ? contact->bow.tone.mode : 0, turns = 0;
  const float *height = (const float *)&states[mode / 4].im + mode % 4;
  bool stays = is_bow ? rd_bow_begin_block(&contact->bow, set, factors, age)
                      : age < LONGEST_BLOW_SECONDS * model->sample_rate;

  for (int n = set->origin; n < RD_BLOCK; n++) {
    // The force is spread over the sample, so half of it is heard at once.
    float half = 0.5F * (is_bow ? rd_bow_push(&contact->bow, velocity, mobility)
                                : rd_mallet_push(&contact->mallet, velocity, mobility));
    for (int channel = 0; channel < model->channels; channel++) {
      const rd_model_output *output = &model->outputs[channel];
      if (channel > 0) sound[channel][n] = output_of(set, pushes, half, output->gains);
      if (model->is_gliding)
        sound[channel][n] +=
            (1 - (float)(n + 1) / RD_BLOCK) * output_of(set, pushes, half, output->changes);
    }
    bool was_below = *height < 0;
    // The first channel shares the pass that moves the states.
    f32x4 sum = 0, velocities = 0;
    for (int group = 0; group < groups; group++) {
      c32x4 state = pushed(states[group], pushes[group], half);
      sum += rd_real_product4(state, gains[group]);
      states[group] = state = rd_cmul4(pushed(state, pushes[group], half), steps[group]);
      velocities += senses[group] * state.re;
    }
    sound[0][n] += rd_sum4(sum);
    velocity = rd_sum4(velocities);
    turns += was_below && *height >= 0;
  }

  if (contact->intonation.goal > 0)
    rd_intonation_correct(&contact->intonation, set, mode, turns, age);
  for (int channel = 0; channel < model->channels && is_bow; channel++) {
    remove_offset(contact, channel, closeness);
  }
  if (!stays || (!is_bow && rd_mallet_has_left(&contact->mallet))) contact->kind = RD_NO_CONTACT;
}
