#include "design/strings/body_modes.h"

#include "design/linalg/vector.h"
#include "design/strings/body_poles.h"

// Modes are ranked by how long they hold more than this share of the response's energy.
static const double RANKING_FLOOR = 1e-5;
static const double LOWEST_HZ = 15;
// The player fades out resonators near the Nyquist frequency.
static const double HIGHEST_ANGLE = 0.95 * RD_PI;
// As in web/lib/models/body.js.
static const double LONGEST_T60 = 1000;
// A tone that falls by less than this over the whole response is hum.
static const double LEAST_NEPERS = 0.2;
enum { SPARE_MODES = 16, LEAST_SAMPLES = 16 };

// False for NaN too.
RD_COMPACT static bool is_resonance(const rd_tap *tap, rd_complex pole) {
  double decay = -creal(pole);
  double angle = cimag(pole);
  return decay * tap->count > LEAST_NEPERS && decay * tap->sample_rate > RD_LN_1000 / LONGEST_T60 &&
         decay < fmin(angle / 2, 0.1) && angle * tap->sample_rate > RD_TWO_PI * LOWEST_HZ &&
         angle < HIGHEST_ANGLE;
}

// Keeps the first `count` modes in the order of rising `keys`.
RD_COMPACT static rd_modes reorder(rd_modes modes, const double *keys, int count) {
  const int *order = rd_sort_order(keys, modes.count);
  rd_modes kept = {count, 1, RD_NEW(rd_complex, count), RD_NEW(rd_complex, count)};
  for (int i = 0; i < count; i++) {
    kept.poles[i] = modes.poles[order[i]];
    kept.amplitudes[i] = modes.amplitudes[order[i]];
  }
  return kept;
}

RD_COMPACT static rd_modes find_candidates(const rd_tap *tap, const rd_value *options, int wanted) {
  int skipped = (int)fmin(rd_get_number(options, "skip") * tap->sample_rate, tap->count);
  const double *late = tap->samples + skipped;
  int count = tap->count - skipped;
  if (count < LEAST_SAMPLES) return (rd_modes){0};
  if (rd_get_is(options, "estimator", "fit")) {
    return rd_fit_modes(late, count, tap->sample_rate, wanted);
  }
  rd_estimator estimator = rd_get_is(options, "estimator", "peaks")      ? RD_BY_PEAKS
                           : rd_get_is(options, "estimator", "invfreqz") ? RD_BY_INVFREQZ
                           : rd_get_is(options, "estimator", "decay")    ? RD_BY_DECAY
                                                                         : RD_BY_PREDICTION;
  return rd_estimate_poles(late, count, tap->sample_rate, wanted, estimator);
}

RD_COMPACT rd_modes rd_least_damped_modes(const rd_tap *tap, const rd_value *options) {
  int max_modes = rd_get_int(options, "maxModes");
  if (max_modes == 0) return (rd_modes){0};
  // The damped modes are fitted too, so that they do not bend the others.
  rd_modes candidates = find_candidates(tap, options, 2 * max_modes + SPARE_MODES);
  rd_modes modes = {.channels = 1, .poles = candidates.poles};
  for (int i = 0; i < candidates.count; i++) {
    if (is_resonance(tap, candidates.poles[i])) modes.poles[modes.count++] = candidates.poles[i];
  }
  if (modes.count == 0) return modes;
  modes.amplitudes = rd_solve_amplitudes(tap->samples, tap->count, modes.poles, modes.count);

  double floor_energy = RANKING_FLOOR * rd_dot(tap->samples, tap->samples, tap->count);
  double *keys = RD_NEW(double, modes.count);
  int audible = 0;
  for (int i = 0; i < modes.count; i++) {
    double decay = -creal(modes.poles[i]);
    double energy = rd_norm(modes.amplitudes[i]) / (4 * decay);
    double ringing = log(energy / floor_energy) / (2 * decay);
    keys[i] = -ringing;
    audible += ringing > 0;
  }
  modes = reorder(modes, keys, rd_min(audible, max_modes));
  for (int i = 0; i < modes.count; i++) keys[i] = cimag(modes.poles[i]);
  return reorder(modes, keys, modes.count);
}

// A fourth-order filter with the least squared error is the best pair of modes.
RD_COMPACT rd_modes rd_fourth_order_bank(const rd_tap *tap, int max_modes) {
  rd_modes bank = {0, 1, RD_NEW(rd_complex, max_modes), RD_NEW(rd_complex, max_modes)};
  double *left = RD_COPY(double, tap->samples, tap->count);
  for (int round = 0; round < max_modes && bank.count < max_modes; round++) {
    rd_mark mark = rd_arena_mark();
    rd_modes pair = rd_fit_modes(left, tap->count, tap->sample_rate, 2);
    // What is no resonance is put aside too, or the next round would find it again.
    rd_add_modes(&pair, 0, -1, left, tap->count);
    for (int i = 0; i < pair.count && bank.count < max_modes; i++) {
      if (!is_resonance(tap, pair.poles[i])) continue;
      bank.poles[bank.count] = pair.poles[i];
      bank.amplitudes[bank.count++] = pair.amplitudes[i];
    }
    rd_release(mark);
    if (pair.count == 0) break;
  }
  return bank;
}
