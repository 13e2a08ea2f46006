#include "dsp/instrument/zone_choice.h"

typedef struct {
  const rd_zone *first, *end;
} run;

static double value_of(const rd_zone *zone, bool by_velocity) {
  return by_velocity ? zone->velocity : zone->note;
}

// The zones of `all` that are equal to `zone`.
static run run_around(run all, const rd_zone *zone, bool by_velocity) {
  double value = value_of(zone, by_velocity);
  run equal = {.first = zone, .end = zone + 1};
  while (equal.first > all.first && value_of(equal.first - 1, by_velocity) == value) equal.first--;
  while (equal.end < all.end && value_of(equal.end, by_velocity) == value) equal.end++;
  return equal;
}

// The runs at or below a value and at or above it, or the outermost twice. Returns how far the
// value lies from the first to the second.
static double bracket(run all, bool by_velocity, double value, run sides[2]) {
  const rd_zone *above = all.first;
  while (above + 1 < all.end && value_of(above, by_velocity) < value) above++;
  const rd_zone *below =
      above > all.first && value_of(above, by_velocity) > value ? above - 1 : above;
  sides[0] = run_around(all, below, by_velocity);
  sides[1] = run_around(all, above, by_velocity);
  double low = value_of(below, by_velocity), high = value_of(above, by_velocity);
  return high > low ? (value - low) / (high - low) : 0;
}

rd_zone_choice rd_choose_zones(const rd_zone_set *set, int *turns, double pitch, double velocity) {
  rd_zone_choice choice = {0};
  run notes[2], layers[2], played = {.first = set->zones, .end = set->zones + set->count};
  double higher = bracket(played, false, pitch, notes);
  for (int i = 0; i < 2; i++) {
    double weight = i ? higher : 1 - higher;
    double louder = bracket(notes[i], true, velocity, layers);
    for (int j = 0; j < 2; j++) {
      choice.corners[2 * i + j] =
          layers[j].first + (turns ? turns[layers[j].first - set->zones] : 0);
      choice.weights[2 * i + j] = weight * (j ? louder : 1 - louder);
    }
    if (i == (higher > 0.5)) played = layers[louder > 0.5];
    double nearest = rd_clamp(velocity, notes[i].first->velocity, notes[i].end[-1].velocity);
    choice.beyond += weight * rd_log(velocity / nearest);
  }
  choice.played = played.first;
  choice.has_takes = played.end > played.first + 1;
  if (!turns) return choice;
  int *turn = &turns[played.first - set->zones];
  choice.played += *turn;
  *turn = choice.played + 1 < played.end ? *turn + 1 : 0;
  return choice;
}
