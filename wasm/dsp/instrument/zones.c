#include "dsp/instrument/zones.h"

// Past the rounding of a spectrum, and the chance overlap of modes.
#define CANCELLED_POWER 1.5

void rd_zone_set_init(rd_zone_set *set, rd_pool *pool, int zones, int most_groups) {
  *set = (rd_zone_set){.zones = rd_pool_reserve(pool, zones, sizeof(rd_zone)),
                       .most_groups = most_groups,
                       .ones = RD_TAKE(pool, f32x4, most_groups)};
  for (int group = 0; group < most_groups && !pool->failed; group++) set->ones[group] = 1;
}

double rd_zone_level(const rd_zone *zone, const float *log_gains) {
  double power = 0;
  for (int band = 0; band < zone->bands; band++) {
    power += rd_exp(2.0 * (zone->levels[band] + (log_gains ? log_gains[band] : 0)));
  }
  return rd_log(power) / 2;
}

static inline f32x4 column_of(const rd_zone_spec *spec, int column, int group) {
  return rd_load4(spec->values + 4 * (column * spec->groups + group));
}

// The damping of the first mode, from the longest-lived on, at which they would sum to far more
// power than the zone has, if they did not cancel.
static float cancelling_damping(const rd_zone *zone, const rd_zone_spec *spec) {
  double left = CANCELLED_POWER * rd_exp(2 * zone->level) * 2 * spec->channels;
  for (int group = 0; group < spec->groups && zone->bands > 0; group++) {
    f32x4 t60s = column_of(spec, 1, group), powers = 0;
    for (int part = 0; part < 2 * spec->channels; part++) {
      f32x4 values = column_of(spec, 2 + part, group);
      powers += values * values;
    }
    powers *= t60s / (t60s + (float)(RD_LN_1000 * RD_SPECTRUM_SECONDS));
    for (int i = 0; i < 4; i++) {
      left -= RD_LANE(powers, i);
      if (left < 0) return RD_LANE(zone->modes.dampings[group], i);
    }
  }
  return INFINITY;
}

static void set_poles(rd_modal_model *modes, const rd_zone_spec *spec) {
  double period = 1 / modes->sample_rate;
  for (int group = 0; group < spec->groups; group++) {
    f32x4 hertz = column_of(spec, 0, group);
    rd_store2(modes->turns + 4 * group, __builtin_convertvector(hertz.xy, f64x2) * period);
    rd_store2(modes->turns + 4 * group + 2, __builtin_convertvector(hertz.zw, f64x2) * period);
    modes->dampings[group] = (float)(RD_LN_1000 * period) / column_of(spec, 1, group);
  }
}

// The mean of `count` channels, from `first` on.
static void set_residues(c32x4 *residues, const rd_zone_spec *spec, int first, int count) {
  for (int group = 0; group < spec->groups; group++) {
    c32x4 sum = {0};
    for (int column = 2 + 2 * first; column < 2 + 2 * (first + count); column += 2)
      sum = rd_cadd4(sum,
                     (c32x4){column_of(spec, column, group), column_of(spec, column + 1, group)});
    residues[group] = rd_cscale4(sum, 1 / (float)count);
  }
}

void rd_zone_set_add(rd_zone_set *set, rd_pool *pool, const rd_zone_spec *spec, int outputs,
                     double sample_rate) {
  int groups = spec->groups, kept = rd_min(outputs, spec->channels);
  // Three columns, two for the turns, and two for each channel that is kept.
  f32x4 *room = rd_pool_reserve(pool, (5.0 + 2 * kept) * groups, sizeof(f32x4));
  if (!room) return;
  rd_zone *zone = &set->zones[set->count++];
  *zone = (rd_zone){.note = spec->note,
                    .velocity = spec->velocity,
                    .cents = spec->cents,
                    .release = spec->release,
                    .bands = spec->bands,
                    .modes = {.sample_rate = sample_rate,
                              .count = 4 * groups,
                              .groups = groups,
                              .channels = outputs,
                              .dampings = room,
                              .log_frequencies = room + groups,
                              .energies = room + 2 * groups,
                              .turns = (double *)(room + 3 * groups),
                              .strikes = set->ones,
                              .is_recorded = true,
                              .has_constant_q = true}};
  const float *spectrum = spec->values + 4 * groups * (2 + 2 * spec->channels);
  for (int band = 0; band < spec->bands; band++)
    zone->levels[band] = (float)RD_NEPERS_PER_DB * spectrum[band];
  if (spec->bands > 0) zone->level = rd_zone_level(zone, NULL);

  rd_modal_model *modes = &zone->modes;
  set_poles(modes, spec);
  for (int output = 0; output < outputs; output++) {
    c32x4 *residues = (c32x4 *)(room + 5 * groups) + output % kept * groups;
    if (output < kept) set_residues(residues, spec, output, outputs == 1 ? spec->channels : 1);
    modes->outputs[output] =
        (rd_model_output){.residues = residues, .gains = residues, .pickups = set->ones};
  }
  rd_model_weigh(modes);
  modes->slowed_damping = cancelling_damping(zone, spec);
}
