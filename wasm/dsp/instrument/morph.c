#include "dsp/instrument/morph.h"

#include "common/random.h"
#include "dsp/blocks/exp4.h"

// Against the whole, in nepers: 12 dB. More would part the modes that cancel each other, and raise
// a faint band's noise.
#define LARGEST_CHANGE 1.4
// From a quarter under the softest layer's velocity on, the treble falls as it would with a softer
// blow: by this power of the frequency, for each factor of e.
#define SOFTENING 0.4
#define UNSOFTENED 0.3
// A repeat differs by up to 0.75 dB in each band and 1.5 cents, which is about a player's evenness.
#define VARIED_NEPERS 0.086
#define VARIED_SEMITONES 0.015
// Past the rounding of a spectrum, and the chance overlap of modes.
#define CANCELLED_POWER 1.5
// Within the range of rd_exp4.
#define LARGEST_LOG_GAIN 79

static double level_of(const rd_zone *zone, int band) {
  return RD_NEPERS_PER_DB *
         rd_zone_column(zone, 2 + 2 * zone->channels)[rd_min(band, zone->bands - 1)];
}

// In nepers, with the gains or without.
static double total_of(const rd_zone *zone, const float *log_gains) {
  double power = 0;
  for (int band = 0; band < zone->bands; band++) {
    power += rd_exp(2 * (level_of(zone, band) + (log_gains ? log_gains[band] : 0)));
  }
  return rd_log(power) / 2;
}

rd_morph rd_morph_of(rd_zone_set *set, rd_morph_request request) {
  rd_zone_choice choice = rd_choose_zones(set, request.pitch, request.velocity);
  const rd_zone *zone = choice.played;
  double variation = choice.has_takes ? 0 : request.variation;
  double cents = 0, total = 0;
  bool has_spectra = true;
  for (int i = 0; i < RD_CORNERS; i++) {
    cents += request.is_tempered ? 0 : choice.weights[i] * choice.corners[i]->cents;
    has_spectra &= choice.corners[i]->bands > 0;
    if (has_spectra) total += choice.weights[i] * total_of(choice.corners[i], NULL);
  }
  rd_morph morph = {.zone = zone,
                    .semitones = request.pitch - zone->note + (cents - zone->cents) / 100};
  morph.semitones += variation * VARIED_SEMITONES * rd_random(&request.seed);

  double rise = has_spectra ? total - total_of(zone, NULL) : 0;
  double softening =
      SOFTENING * rd_clamp(choice.beyond + UNSOFTENED, -2, 0) * M_LN2 / RD_BANDS_AN_OCTAVE;
  for (int band = 0; band <= RD_MAX_ZONE_BANDS; band++) {
    double change = 0;
    for (int i = 0; i < RD_CORNERS && has_spectra; i++) {
      change += choice.weights[i] * (level_of(choice.corners[i], band) - level_of(zone, band));
    }
    morph.log_gains[band] = (float)(rd_clamp(change - rise, -LARGEST_CHANGE, LARGEST_CHANGE) +
                                    softening * rd_max(0, band - RD_PITCH_BAND) +
                                    variation * VARIED_NEPERS * rd_random(&request.seed));
  }
  double level = has_spectra ? total - total_of(zone, morph.log_gains) + 2 * choice.beyond
                             : 2 * rd_log(request.velocity / zone->velocity);
  for (int band = 0; band <= RD_MAX_ZONE_BANDS; band++) morph.log_gains[band] += (float)level;
  return morph;
}

// The first mode, from the longest-lived on, at which they would sum to far more power than the
// zone has, if they did not cancel; or else the count.
static int first_cancelling(const rd_zone *zone) {
  double left = zone->bands
                    ? CANCELLED_POWER * rd_exp(2 * total_of(zone, NULL)) * 2 * zone->channels
                    : INFINITY;
  const float *t60s = rd_zone_column(zone, 1);
  int i = 0;
  for (; i < zone->count; i++) {
    double share = t60s[i] / (t60s[i] + RD_LN_1000 * RD_SPECTRUM_SECONDS);
    for (int part = 1; part <= 2 * zone->channels; part++) {
      double value = t60s[part * zone->count + i];
      left -= share * value * value;
    }
    if (left < 0) break;
  }
  return i;
}

// Of four modes, from the logarithms of their frequencies over the key's.
static f32x4 gains_at(const rd_morph *morph, f32x4 above_key) {
  f32x4 places = RD_PITCH_BAND + (float)(RD_BANDS_AN_OCTAVE / M_LN2) * above_key, log_gains = 0;
  places = rd_min4(rd_max4(places, 0), RD_MAX_ZONE_BANDS - 1);
#pragma clang loop unroll(full)
  for (int i = 0; i < 4; i++) {
    int band = (int)places[i];
    const float *around = morph->log_gains + band;
    log_gains[i] = around[0] + (places[i] - (float)band) * (around[1] - around[0]);
  }
  return rd_exp4(rd_min4(log_gains, LARGEST_LOG_GAIN));
}

void rd_morph_fill(const void *context, rd_modal_model *model) {
  const rd_morph *morph = context;
  const rd_zone *zone = morph->zone;
  const float *t60s = rd_zone_column(zone, 1);
  rd_model_clear(model, zone->count);
  for (int i = 0; i < zone->count; i++) rd_model_set_pole(model, i, zone->values[i], t60s[i]);
  float log_key = (float)rd_log(rd_frequency_of(zone->note));
  // One output has the mean of the channels.
  int mixed = model->channels == 1 ? zone->channels : 1;
  for (int group = 0; group < model->groups; group++) {
    // The strikes are 0 past the last mode, where the loads run into the next column.
    f32x4 gains = gains_at(morph, model->log_frequencies[group] - log_key) * model->strikes[group] /
                  (float)mixed;
    for (int output = 0; output < model->channels; output++) {
      c32x4 *residues = &model->outputs[output].residues[group];
      for (int channel = output; channel < output + mixed; channel++) {
        const float *re = t60s + (1 + 2 * (channel % zone->channels)) * zone->count + 4 * group;
        residues->re += gains * rd_load4(re);
        residues->im += gains * rd_load4(re + zone->count);
      }
    }
  }
  rd_model_weigh(model);
  int first = first_cancelling(zone);
  if (first < zone->count) model->slowed_damping = ((const float *)model->dampings)[first];
}
