// A fit has no masses, so a mode's mobility is taken to be the size of its residue. That is exact
// for a response that was measured where it was struck.
#include "dsp/modal/contact/contact_point.h"

// A bow sounds no mode that lies 40 dB under the strongest: that is a room's or a fit's.
#define FAINTEST_SHARE 1e-4
// A mode that is this share of the pitch away from a harmonic is held half as firmly. One that is
// further off would not lock to the tone, and would beat against it.
#define HARMONIC_WIDTH 0.02
// The hold on all other modes: they colour the attack, and cannot take the tone over.
#define LIGHT_HOLD 0.01
// Every strike has peaked by then.
#define PEAK_SECONDS 0.04
// Harmonics in Helmholtz motion add to a peak this many times as much as the tone does.
#define HARMONIC_CREST 4
#define LARGEST_MOBILITY 1e4
// A string's modes have one mass. A recorded harmonic with a larger residue than this many times
// the tone's only radiates better, and would break the tone up if it were taken to be so light.
#define LIGHTEST_HARMONIC 2
enum { HARMONICS = 512 };

typedef struct {
  double size;   // of its residue
  double level;  // at the outputs
  double strike; // its input gain
  double turns, damping;
  double energy; // that a strike gives the outputs
} mode;

static mode mode_at(const rd_modal_model *model, int i) {
  mode m = {.strike = ((const float *)model->strikes)[i],
            .turns = model->turns[i],
            .damping =
                ((const float *)model->dampings)[i] + RD_LN_1000 / (10 * model->sample_rate)};
  for (int channel = 0; channel < model->channels; channel++) {
    const float *residue = (const float *)&model->outputs[channel].residues[i / 4] + i % 4;
    double size = sqrt((double)residue[0] * residue[0] + (double)residue[4] * residue[4]);
    m.size = fmax(m.size, size);
    m.level = fmax(m.level, size * fabsf(((const float *)model->outputs[channel].pickups)[i]));
  }
  m.energy = m.level * m.level * m.strike * m.strike / m.damping;
  return m;
}

static mode strongest_of(const rd_modal_model *model) {
  mode strongest = {0};
  for (int i = 0; i < model->count; i++) {
    mode m = mode_at(model, i);
    if (m.energy > strongest.energy) strongest = m;
  }
  return strongest;
}

// 1 on a whole multiple of the pitch, from the first on.
static double closeness(double multiple) {
  double off = (multiple - fmax(rint(multiple), 1)) / HARMONIC_WIDTH;
  return 1 / (1 + off * off);
}

// The mode that a steady force at its own frequency would move furthest, or -1. So it is low,
// strong and long; and, given a pitch, on that or on one of its harmonics.
static int choose_tone(const rd_mode_states *set, double pitch) {
  const rd_modal_model *model = set->model;
  double faintest = FAINTEST_SHARE * strongest_of(model).energy, best = 0;
  int chosen = -1;
  for (int i = 0; i < model->count; i++) {
    mode m = mode_at(model, i);
    bool rings = m.turns > m.damping && m.turns * set->tuning.ratio < 0.5;
    double aim = (pitch > 0 ? closeness(m.turns / pitch) : 1) / fmax(m.turns, pitch);
    double score = m.energy / m.damping * aim * aim * aim * aim;
    if (rings && m.energy > faintest && score > best) {
      best = score;
      chosen = i;
    }
  }
  return chosen;
}

// A harmonic that is much shorter than the tone is loosely held, since it is only part of an
// attack.
static double hold_on(mode m, mode tone) {
  double multiple = m.turns / tone.turns;
  return closeness(multiple) * fmin(1, 4 * multiple * tone.damping / m.damping);
}

static float peak_of(rd_mode_states *set, rd_summer *summer) {
  const rd_modal_model *model = set->model;
  float peak = 0, block[RD_BLOCK];
  for (int frame = 0; frame < PEAK_SECONDS * model->sample_rate; frame += RD_BLOCK) {
    for (int channel = 0; channel < model->channels; channel++) {
      rd_mode_states_spread(set, summer, set->states, model->outputs[channel].gains, set->live);
      rd_summer_take(summer, block);
      for (int n = 0; n < RD_BLOCK; n++) peak = fabsf(block[n]) > peak ? fabsf(block[n]) : peak;
    }
    set->origin = 0;
    rd_mode_states_advance(set);
  }
  return peak;
}

// The bow holds the tone, and one mode at each of its harmonics, as it would those of a string.
bool rd_place_bow(rd_contact_point point, rd_mode_states *struck, rd_summer *summer, double pitch,
                  rd_bowed_tone *bowed) {
  const rd_modal_model *model = struck->model;
  bowed->mode = choose_tone(struck, pitch);
  if (bowed->mode < 0) return false;
  mode tone = mode_at(model, bowed->mode);

  struct {
    double score;
    int mode;
  } harmonics[HARMONICS] = {[1] = {INFINITY, bowed->mode}};
  float *pushes = (float *)point.pushes, *senses = (float *)point.senses;
  for (int i = 0; i < 4 * model->groups; i++) {
    mode m = mode_at(model, i);
    double hold = hold_on(m, tone), score = m.energy * hold * hold;
    int n = (int)rd_clamp(m.turns / tone.turns + 0.5, 1, HARMONICS);
    if (n < HARMONICS && score > harmonics[n].score) {
      harmonics[n].score = score;
      harmonics[n].mode = i;
    }
    pushes[i] = (float)(m.strike / tone.strike);
    senses[i] = (float)fmin(m.size / tone.size, LARGEST_MOBILITY) * pushes[i];
  }

  double compliance = 1, in_tune = 0, power = 0;
  for (int n = 1; n < HARMONICS; n++) {
    if (harmonics[n].score == 0) continue;
    int i = harmonics[n].mode;
    mode m = mode_at(model, i);
    double mobility = m.size / tone.size;
    if (model->is_recorded && mobility > LIGHTEST_HARMONIC) {
      senses[i] *= (float)(LIGHTEST_HARMONIC / mobility);
      mobility = LIGHTEST_HARMONIC;
    }
    double hold = fmax(hold_on(m, tone), LIGHT_HOLD), share = n > 1 ? hold * hold / (n * n) : 0;
    compliance += share * senses[i] * pushes[i];
    in_tune += share * senses[i] * pushes[i] * hold * hold * hold * hold;
    power += share * m.level * m.level / mobility;
    pushes[i] *= (float)(hold / LIGHT_HOLD);
    senses[i] *= (float)(hold / LIGHT_HOLD);
  }
  bowed->stringiness = (float)(in_tune / (compliance * compliance));

  // At a speed of 1, a lone mode sounds at half the peak of the strike.
  double unit = peak_of(struck, summer) / (2 * (tone.level + HARMONIC_CREST * sqrt(power)));
  for (int group = 0; group < model->groups; group++) {
    point.pushes[group] *= (float)(LIGHT_HOLD * unit);
    point.senses[group] *= (float)(LIGHT_HOLD / unit);
  }
  return unit > 1e-20 && unit < 1e20;
}

void rd_place_mallet(rd_contact_point point, const rd_modal_model *model, double mobility) {
  mode strongest = strongest_of(model);
  for (int i = 0; i < 4 * model->groups; i++) {
    mode m = mode_at(model, i);
    // Residues that are larger than the strongest mode's mostly cancel each other.
    double share = rd_clamp(m.size / strongest.size, 0, 1);
    ((float *)point.pushes)[i] = (float)(m.strike / 2);
    ((float *)point.senses)[i] = (float)(2 * m.strike * share * mobility);
  }
}
