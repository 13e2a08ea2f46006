#include "dsp/modal/modes/model.h"

#include "dsp/blocks/exp4.h"

// Brightness treats all that lies below hearing as one frequency, and so leaves dc finite.
#define LOWEST_TILTED_HZ 20.0F
// A lossless mode counts as one that rings for this long in the share of energy. Notes are seldom
// held for longer, and one endless mode would otherwise set the level of every tilt.
#define LONGEST_WEIGHED_T60 10.0F
#define FAINTEST_GAIN 1e-18

static float audible(double gain) {
  return fabs(gain) < FAINTEST_GAIN ? 0 : (float)gain;
}

// From sizes and turns. In vectors, because a swap of models runs on the audio thread.
static void from_polar(c32x4 *values, int groups) {
  for (c32x4 *value = values; value < values + groups; value++) {
    *value = rd_cscale4(rd_turns4(value->im), value->re);
  }
}

static void set_outputs(rd_modal_model *model, const rd_modal_spec *spec) {
  for (int channel = 0; channel < model->channels; channel++) {
    rd_model_output *output = &model->outputs[channel];
    for (int i = 0; i < model->count; i++) {
      int mode = model->order[i];
      // One output plays the model itself; a model with one gain plays it on every output.
      int entry = mode * spec->channels + channel % spec->channels;
      bool has_own = spec->channel_gains && model->channels > 1;
      double phase = spec->phases[mode] + (has_own ? spec->channel_phases[entry] : 0);
      double turns = phase * (1 / RD_TWO_PI);
      ((float *)&output->residues[i / 4].re)[i % 4] = audible(spec->amplitudes[mode]);
      ((float *)&output->residues[i / 4].im)[i % 4] = (float)(turns - rint(turns));
      ((float *)output->pickups)[i] = has_own ? audible(spec->channel_gains[entry]) : 1;
    }
    from_polar(output->residues, model->groups);
  }
}

static void take_columns(rd_modal_model *model, rd_pool *pool) {
  int groups = model->groups;
  // Six columns, and two for the turns; and seven for each channel.
  f32x4 *room = RD_TAKE(pool, f32x4, (8.0 + 7 * model->channels) * groups);
  if (!room) return;
  f32x4 **columns[] = {&model->dampings, &model->log_frequencies, &model->energies,
                       &model->tilts,    &model->strikes,         &model->inputs};
  for (int i = 0; i < RD_LENGTH_OF(columns); i++, room += groups) *columns[i] = room;
  model->turns = (double *)room;
  room += 2 * groups;
  for (int channel = 0; channel < model->channels; channel++, room += 7 * groups) {
    model->outputs[channel] = (rd_model_output){.residues = (c32x4 *)room,
                                                .gains = (c32x4 *)room + groups,
                                                .changes = (c32x4 *)room + 2 * groups,
                                                .pickups = room + 6 * groups};
  }
}

void rd_model_weigh(rd_modal_model *model) {
  float rate = (float)model->sample_rate;
  // The residues of any other model differ between channels only in phase.
  int channels = model->is_recorded ? model->channels : 1;
  f32x4 total = 1e-30F, log_sum = 0;
  for (int group = 0; group < model->groups; group++) {
    f32x4 hertz = rate * rd_model_turns(model, group);
    f32x4 log_hertz = rd_log4(rd_min4(rd_max4(hertz, LOWEST_TILTED_HZ), 1e6F));
    f32x4 energy = 0;
    for (int channel = 0; channel < channels; channel++) {
      c32x4 residues = model->outputs[channel].residues[group];
      energy += residues.re * residues.re + residues.im * residues.im;
    }
    f32x4 inverse_t60 = model->dampings[group] * (rate / (float)RD_LN_1000);
    energy /= (float)channels * rd_max4(inverse_t60, 1 / LONGEST_WEIGHED_T60);
    model->log_frequencies[group] = log_hertz;
    model->energies[group] = energy;
    total += energy;
    log_sum += energy * log_hertz;
  }
  model->energy = rd_sum4(total);
  float log_centre = rd_sum4(log_sum) / model->energy;
  model->centre = rd_exp(log_centre) / model->sample_rate;
  for (int group = 0; group < model->groups; group++) {
    f32x4 share = model->energies[group] / model->energy;
    model->energies[group] = rd_select4(share > (float)FAINTEST_GAIN, share, 0);
    model->log_frequencies[group] -= log_centre;
  }
}

void rd_model_init(rd_modal_model *model, rd_pool *pool, const rd_modal_spec *spec,
                   const double *order, int channels, double sample_rate) {
  *model = (rd_modal_model){.sample_rate = sample_rate,
                            .count = spec->count,
                            .groups = (spec->count + 3) / 4,
                            .channels = channels,
                            .order = RD_TAKE(pool, int, spec->count),
                            .glide = 1,
                            .slowed_damping = INFINITY,
                            .has_constant_q = spec->has_constant_q,
                            .attack_speed = spec->attack.sample_rate / sample_rate};
  take_columns(model, pool);
  if (model->attack_speed > 0) {
    model->attack = rd_excitation_as_given(pool, &spec->attack, rd_excitation_kernel(pool));
  }
  if (pool->failed) return;
  for (int i = 0; i < spec->count; i++) {
    int mode = model->order[i] = (int)order[i];
    model->turns[i] = spec->frequencies[mode] / sample_rate;
    ((float *)model->dampings)[i] =
        (float)rd_clamp(RD_LN_1000 / (spec->t60s[mode] * sample_rate), 0, RD_LARGEST_DAMPING);
    ((float *)model->strikes)[i] = ((float *)model->tilts)[i] = 1;
  }
  set_outputs(model, spec);
  rd_model_weigh(model);
}

static void set_row(const rd_modal_model *model, const double *row, f32x4 *gains) {
  if (!row) return;
  for (int i = 0; i < model->count; i++) ((float *)gains)[i] = audible(row[model->order[i]]);
}

void rd_model_set_gains(rd_modal_model *model, const rd_mode_gains *gains) {
  // Rows made for a model that then failed to load have another length.
  if (gains->count == model->count) {
    set_row(model, gains->input, model->strikes);
    for (int channel = 0; channel < model->channels; channel++) {
      set_row(model, gains->outputs[channel], model->outputs[channel].pickups);
    }
  }
  model->glide = RD_GLIDE_BLOCKS;
}

void rd_model_glide(rd_modal_model *model) {
  model->is_gliding = model->glide > 0;
  if (!model->is_gliding) return;
  float kept = 1 - 1 / (float)model->glide--;
  for (int group = 0; group < model->groups; group++) {
    f32x4 target = model->strikes[group];
    model->inputs[group] = target + kept * (model->inputs[group] - target);
  }
  for (int channel = 0; channel < model->channels; channel++) {
    rd_model_output *output = &model->outputs[channel];
    for (int group = 0; group < model->groups; group++) {
      c32x4 target =
          rd_cscale4(output->residues[group], output->pickups[group] * model->tilts[group]);
      c32x4 gain = rd_cadd4(target, rd_cscale4(rd_csub4(output->gains[group], target), kept));
      output->changes[group] = rd_csub4(output->gains[group], gain);
      output->gains[group] = gain;
    }
  }
}

void rd_model_settle(rd_modal_model *model) {
  model->glide = rd_min(model->glide, 1);
  rd_model_glide(model);
  model->is_gliding = false;
}
