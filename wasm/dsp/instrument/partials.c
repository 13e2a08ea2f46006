#include "dsp/instrument/partials.h"

#include "dsp/instrument/zone_choice.h"

enum { PARTIALS = 4 * RD_STRING_GROUPS };
// A string is assumed for the keys this near to a recording.
#define FURTHEST_SEMITONES 6
// Of the pitch: how far from a harmonic a stiff string has its partials.
#define LARGEST_STRETCH 0.3
// Those above are driven less in proportion, since ever more strings share each of them.
#define STRONG_PARTIALS 2
// Higher partials die before they could be heard singing.
#define HIGHEST_HERTZ 5000
// A fit's longest modes are faint tails. A string that rang so long would go on gaining from a
// note.
#define LONGEST_T60 8

// For each harmonic, the mode that has the most energy.
static void choose_partials(rd_modal_model *bank, int key, const rd_zone *zone) {
  const rd_modal_model *modes = &zone->modes;
  double rate = modes->sample_rate, period = rate / rd_frequency_of(zone->note + zone->cents / 100);
  float most[PARTIALS] = {0}, least_damping = (float)(RD_LN_1000 / (LONGEST_T60 * rate));
  for (int i = 0; i < modes->count; i++) {
    double multiple = modes->turns[i] * period;
    if (multiple > PARTIALS + LARGEST_STRETCH || modes->turns[i] * rate > HIGHEST_HERTZ) continue;
    int partial = (int)(multiple + 0.5) - 1, place = key * PARTIALS + partial;
    float energy = ((const float *)modes->energies)[i],
          damping = ((const float *)modes->dampings)[i];
    if (partial < 0 || fabs(multiple - partial - 1) > LARGEST_STRETCH || energy <= most[partial])
      continue;
    most[partial] = energy;
    bank->turns[place] = modes->turns[i];
    ((float *)bank->dampings)[place] = damping > least_damping ? damping : least_damping;
    ((float *)bank->inputs)[place] = fminf(1, STRONG_PARTIALS / (float)(partial + 1));
  }
}

rd_string_partials *rd_string_partials_new(rd_pool *pool, const rd_zone_set *set) {
  rd_string_partials *partials = RD_TAKE(pool, rd_string_partials, 1);
  rd_modal_model modes = {.sample_rate = set->zones->modes.sample_rate,
                          .turns = RD_TAKE(pool, double, RD_KEYS *PARTIALS),
                          .dampings = RD_TAKE(pool, f32x4, RD_KEYS * RD_STRING_GROUPS),
                          .inputs = RD_TAKE(pool, f32x4, RD_KEYS * RD_STRING_GROUPS),
                          .slowed_damping = INFINITY,
                          .has_constant_q = true};
  if (pool->failed) return NULL;
  partials->modes = modes;
  for (int key = 0; key < RD_KEYS; key++) {
    const rd_zone *zone = rd_choose_zones(set, NULL, key, 1).played;
    if (fabs(zone->note - key) > FURTHEST_SEMITONES) continue;
    partials->zones[key] = zone;
    choose_partials(&partials->modes, key, zone);
  }
  return partials;
}
