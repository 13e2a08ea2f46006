#include "design/bodies/mode_choice.h"

#include "design/bodies/resonators.h"
#include "design/core/arena.h"
#include "design/linalg/vector.h"
#include "design/modes/modes.h"
#include "design/signal/excitations/excitation.h"
#include "design/signal/spectrum.h"

// Modes are ranked by how long they hold more than this share of the response's energy, and those
// that never do by how near they come. It is the default floorDb, below which a table may be cut.
static const double RANKING_FLOOR = 1e-3;
static const double LEAST_SHARE = 1e-6;
// Unless told otherwise, modes are measured once the energy left has fallen by this much, and the
// damped ones have mostly gone.
static const double LATE_DB = -10;
// Tracing a mode further back than 17 dB would magnify the error of its decay.
static const double MOST_TRACED_NEPERS = 2;
static const double MOST_DECAY = 0.1; // a sample
// Lower is the rumble of the room, or the whole instrument rocking.
static const double LOWEST_HZ = 15;
// The player fades out resonators near the Nyquist frequency.
static const double HIGHEST_ANGLE = 0.95 * RD_PI;
// A tone that falls by less than this over the whole response is hum.
static const double LEAST_NEPERS = 0.2;
enum { SPARE_MODES = 16, LEAST_SAMPLES = 16 };

// False too for what would have died away before it was measured.
static bool is_resonance(const rd_tap *tap, rd_complex pole, int skipped) {
  double decay = -creal(pole);
  double angle = cimag(pole);
  double least_decay =
      fmax(LEAST_NEPERS / tap->count, RD_LN_1000 / RD_LONGEST_RESONATOR_T60 / tap->sample_rate);
  double most_decay = fmin(fmin(angle / 2, MOST_DECAY), RD_LN_1000 / (skipped + 1));
  return decay > least_decay && decay < most_decay &&
         angle * tap->sample_rate > RD_TWO_PI * LOWEST_HZ && angle < HIGHEST_ANGLE;
}

// Keeps the first `count` modes in the order of rising `keys`.
static rd_modes reorder(rd_modes modes, const double *keys, int count) {
  const int *order = rd_sort_order(keys, modes.count);
  rd_modes kept = rd_modes_new(count, 1);
  for (int i = 0; i < count; i++) {
    kept.poles[i] = modes.poles[order[i]];
    kept.amplitudes[i] = modes.amplitudes[order[i]];
  }
  return kept;
}

// A fourth-order filter with the least squared error is the best pair of modes. What is no
// resonance is subtracted too, or the next round would find it again.
static rd_modes fourth_order_bank(const double *samples, int count, double sample_rate,
                                  int wanted) {
  rd_modes bank = {.channels = 1, .poles = RD_NEW(rd_complex, wanted)};
  double *left = RD_COPY(double, samples, count);
  for (int found = 1; found > 0 && bank.count < wanted;) {
    rd_mark mark = rd_arena_mark();
    rd_modes pair = rd_fit_modes(left, count, sample_rate, rd_min(2, wanted - bank.count));
    rd_add_modes(&pair, 0, -1, left, count);
    for (found = 0; found < pair.count; found++) bank.poles[bank.count++] = pair.poles[found];
    rd_release(mark);
  }
  return bank;
}

// Where the late response begins.
static int samples_to_skip(const rd_tap *tap, const rd_mode_choice *choice) {
  double skip = choice->skip;
  if (skip < 0) return rd_min(rd_decay_length(tap->samples, tap->count, LATE_DB), tap->count / 4);
  int skipped = (int)fmin(skip * tap->sample_rate, tap->count);
  if (skipped > 0 && skipped + LEAST_SAMPLES > tap->count) {
    rd_fail(RD_INVALID_ARGUMENT,
            "skip must leave some of the response, which lasts %g s, but is %g",
            tap->count / tap->sample_rate, skip);
  }
  return skipped;
}

static rd_modes find_candidates(const rd_tap *tap, const rd_mode_choice *choice, int skipped) {
  const double *late = tap->samples + skipped;
  int count = tap->count - skipped;
  int max_modes = choice->max_modes;
  if (count < LEAST_SAMPLES || max_modes == 0) return (rd_modes){0};
  if (choice->in_pairs) {
    return fourth_order_bank(late, count, tap->sample_rate, max_modes);
  }
  // Some damped modes are fitted too, so that they do not bend the others.
  return rd_fit_modes(late, count, tap->sample_rate, max_modes + SPARE_MODES);
}

// A mode that rings well into the late response is measured there, and traced back to the onset.
static rd_modes with_amplitudes(const rd_tap *tap, rd_modes modes, int skipped) {
  if (modes.count == 0) return modes;
  modes.amplitudes = rd_solve_amplitudes(tap->samples, tap->count, modes.poles, modes.count);
  const rd_complex *late =
      rd_solve_amplitudes(tap->samples + skipped, tap->count - skipped, modes.poles, modes.count);
  for (int i = 0; i < modes.count; i++) {
    rd_complex back = -modes.poles[i] * skipped;
    if (creal(back) > MOST_TRACED_NEPERS) continue;
    modes.amplitudes[i] = late[i] * exp(creal(back)) * rd_phasor(cimag(back));
  }
  return modes;
}

static rd_modes longest_ringing(const rd_tap *tap, rd_modes modes, int max_modes,
                                double isolation) {
  double energy = rd_dot(tap->samples, tap->samples, tap->count);
  double *keys = RD_NEW(double, modes.count);
  int audible = 0;
  for (int i = 0; i < modes.count; i++) {
    double decay = -creal(modes.poles[i]);
    double share = rd_norm(modes.amplitudes[i]) / (4 * decay * energy);
    keys[i] = share > LEAST_SHARE ? -log(1 + share / RANKING_FLOOR) / decay : 0;
    audible += share > LEAST_SHARE;
  }
  modes = reorder(modes, keys, rd_min(audible, max_modes));
  // The gains of resonators with a low isolation soon multiply up to the limit.
  rd_resonators series = rd_series_resonators(modes, isolation);
  while (series.modes.count > 1 && !(rd_series_gain(&series) <= RD_LARGEST_SERIES_GAIN)) {
    modes.count = --series.modes.count;
  }
  for (int i = 0; i < modes.count; i++) keys[i] = cimag(modes.poles[i]);
  return reorder(modes, keys, modes.count);
}

rd_modes rd_choose_body_modes(const rd_tap *tap, const rd_mode_choice *choice) {
  int skipped = samples_to_skip(tap, choice);
  if (choice->given) return with_amplitudes(tap, *choice->given, skipped);
  rd_modes candidates = find_candidates(tap, choice, skipped);
  rd_modes modes = {.channels = 1, .poles = candidates.poles};
  for (int i = 0; i < candidates.count; i++) {
    if (is_resonance(tap, candidates.poles[i], skipped)) {
      modes.poles[modes.count++] = candidates.poles[i];
    }
  }
  modes = with_amplitudes(tap, modes, skipped);
  int max_modes = choice->max_modes;
  if (!choice->in_pairs) {
    modes = longest_ringing(tap, modes, max_modes, choice->isolation);
  }
  if (max_modes > 0 && modes.count == 0) {
    rd_warn("NO_MODES", "no decaying resonance was found, so the excitation is the whole response");
  }
  return modes;
}
