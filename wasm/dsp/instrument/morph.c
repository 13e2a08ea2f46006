#include "dsp/instrument/morph.h"

#include "common/random.h"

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

static double level_of(const rd_zone *zone, int band) {
  return zone->levels[rd_min(band, zone->bands - 1)];
}

rd_morph rd_morph_of(const rd_zone_set *set, int *turns, rd_morph_request request) {
  rd_zone_choice choice = rd_choose_zones(set, turns, request.pitch, request.velocity);
  const rd_zone *zone = choice.played;
  double variation = choice.has_takes ? 0 : request.variation;
  double cents = 0, total = 0;
  bool has_spectra = true;
  for (int i = 0; i < RD_CORNERS; i++) {
    cents += request.is_tempered ? 0 : choice.weights[i] * choice.corners[i]->cents;
    has_spectra &= choice.corners[i]->bands > 0;
    total += choice.weights[i] * choice.corners[i]->level;
  }
  rd_morph morph = {.zone = zone, .pitch = zone->note + (zone->cents - cents) / 100};
  morph.pitch -= variation * VARIED_SEMITONES * rd_random(&request.seed);

  double rise = has_spectra ? total - zone->level : 0;
  double softening = SOFTENING * rd_clamp(choice.beyond + UNSOFTENED, -2, 0) - request.darkness;
  for (int band = 0; band < RD_MAX_ZONE_BANDS; band++) {
    double change = 0;
    for (int i = 0; i < RD_CORNERS && has_spectra; i++) {
      change += choice.weights[i] * (level_of(choice.corners[i], band) - level_of(zone, band));
    }
    morph.log_gains[band] =
        (float)(rd_clamp(change - rise, -LARGEST_CHANGE, LARGEST_CHANGE) +
                softening * M_LN2 / RD_BANDS_AN_OCTAVE * rd_max(0, band - RD_PITCH_BAND) +
                variation * VARIED_NEPERS * rd_random(&request.seed));
  }
  morph.log_level =
      has_spectra ? rise + 2 * choice.beyond : 2 * rd_log(request.velocity / zone->velocity);
  float lost = has_spectra ? (float)(zone->level - rd_zone_level(zone, morph.log_gains)) : 0;
  for (int band = 0; band < RD_MAX_ZONE_BANDS; band++) morph.log_gains[band] += lost;
  return morph;
}
