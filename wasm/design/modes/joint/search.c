// Matching pursuit (Mallat and Zhang, 1993), by rounds. Each adds the decaying sinusoids that best
// match the residual, refines all modes and drops those that explain no more than noise would. Once
// the model is full, a round overfills it and drops the least useful, which undoes the early
// choices that proved poor.
#include "design/modes/joint/search.h"

#include "design/core/arena.h"
#include "design/modes/joint/clipping.h"
#include "design/modes/joint/group.h"
#include "design/modes/joint/prune.h"
#include "design/modes/joint/rumble.h"
#include "design/modes/joint/steady.h"
#include "design/modes/joint/sweep.h"
#include "design/modes/joint/tails.h"

// Up to this many modes are refined as one group.
enum { LARGEST_GROUP = 80 };
enum { MAX_ROUNDS = 80, MAX_HUM = 24 };
// The budget is modes times rounds. Among many modes a poor one matters little, and steps cost
// much.
enum { POLISH_BUDGET = 1500, MOST_POLISH_ROUNDS = 7, MANY_MODES = 500 };
// A candidate is stale when less than this share of its gain is left.
static const double KEPT_GAIN = 0.6;
// A round passes over candidates this far below its best, which may yet move or vanish.
static const double ROUND_RANGE = 0.03;

// Shares of the recording's energy: the error before any is measured. Of the error: a gain not
// worth a step.
static const double LIKELY_ERROR = 1e-3, NEGLIGIBLE = 1e-4;

// The least error, as nearly as it can be had.
const rd_objective rd_flat_objective = {
    .ridge = 1e-4,     // gives up a ten-thousandth of the error to keep twin modes from growing
    .decay_safety = 2, // bounds only the decays that are well within their uncertainty
    .lowest_hertz = 7, // rumble is part of the error too
};

// A model to be played, at other pitches and for longer than was recorded.
const rd_objective rd_perceptual_objective = {
    .ridge = 3e-3, // a mode as large as the peak must gain 0.013 dB, so fewer cancel
    // A quiet mode that rings on is heard after the loud, short ones have gone. At 0.25, one that
    // lasts sixteen times as long counts twice.
    .duration_exponent = 0.25,
    .decay_safety = 4,  // a tail that is too long is heard as a drone; one too short is not missed
    .lowest_hertz = 20, // what lies below hearing would come into it when transposed up
    // Nearer, a mode can swing widely between the samples, and is a click at any other rate.
    .nyquist_margin = 1,
    .ignores_rumble = true,
};

static int surplus_of(int max_modes) {
  return 2 + max_modes / 6;
}

static int steps_for(const rd_fit *fit) {
  return fit->count > MANY_MODES ? 1 : 3;
}

static int add_candidates(rd_fit *fit, const rd_survey *survey, int quota) {
  int added = 0;
  for (int i = 0; i < survey->count && added < quota && fit->count < fit->capacity; i++) {
    rd_candidate candidate = survey->candidates[i];
    if (candidate.gain < ROUND_RANGE * survey->candidates[0].gain) continue;
    int mode = fit->count;
    int members[RD_SMALL_GROUP];
    int size = rd_neighbours(fit, candidate.pole, RD_SMALL_GROUP - 1, members);
    rd_fit_add(fit, candidate.pole);
    // A mode added since the survey may have taken what this one was to explain.
    if (rd_refine_group(fit, &mode, 1, 0) < KEPT_GAIN * candidate.gain) {
      rd_fit_remove(fit, mode);
      continue;
    }
    rd_refine_group(fit, &mode, 1, steps_for(fit));
    members[size] = mode;
    rd_refine_group(fit, members, size + 1, steps_for(fit) + 1);
    added++;
  }
  return added;
}

static rd_survey start_round(rd_fit *fit, const rd_search *search, int wanted) {
  if (search->clipping > 0 && fit->count > 0 && wanted > 0) rd_undo_clipping(fit, search->clipping);
  rd_recording residual = rd_fit_residual(fit);
  // By the plain error: a weighting that boosts the noise would bend the loud modes.
  double share = rd_energy_between(&residual, 0, residual.length) /
                 (rd_energy_between(&fit->recording, 0, residual.length) + 1e-300);
  fit->ridge = search->objective.ridge * share * fit->energy;
  rd_survey survey = rd_survey_residual(fit, residual, wanted);
  fit->negligible = NEGLIGIBLE * survey.energy;
  return survey;
}

static void report(rd_search *search, double progress) {
  if (!search->reports_progress || progress <= search->progress) return;
  search->progress = progress;
  rd_progress(progress);
}

static void refine_together(rd_fit *fit, int steps) {
  rd_refine_all(fit, fit->count <= LARGEST_GROUP ? LARGEST_GROUP : RD_GROUP, steps);
}

static void prune(rd_fit *fit, const rd_search *search, const rd_survey *survey, int steps) {
  rd_drop_noise(fit, &survey->noise, steps);
  int hum = search->keeps_hum ? 0 : rd_mark_hum(fit, &survey->noise, &search->before);
  rd_drop_least(fit, search->max_modes + hum, steps);
}

rd_fit rd_start_search(const rd_search *search, rd_recording sound, rd_metric metric,
                       int natural_length, const rd_modes *start) {
  int capacity = start->count + search->max_modes + surplus_of(search->max_modes) + MAX_HUM;
  rd_fit fit = rd_fit_new(sound, metric, capacity);
  fit.natural_length = natural_length;
  fit.duration_exponent = search->objective.duration_exponent;
  fit.lowest_angle = RD_TWO_PI * search->objective.lowest_hertz / sound.rate;
  fit.nyquist_margin = search->objective.nyquist_margin;
  fit.ridge = search->objective.ridge * LIKELY_ERROR * fit.energy;
  rd_prepare_surveys(&fit);
  if (search->objective.ignores_rumble) fit.rumble = rd_find_rumble(&fit);
  for (int k = 0; k < start->count; k++) rd_fit_add(&fit, start->poles[k]);
  rd_settle_amplitudes(&fit, INFINITY);
  return fit;
}

void rd_grow_modes(rd_fit *fit, rd_search *search, int count) {
  for (int round = 0, added = 1; round < MAX_ROUNDS && added && fit->count < count; round++) {
    rd_mark mark = rd_arena_mark();
    int quota = rd_min(count - fit->count, search->is_hasty ? 16 + fit->count : 4 + fit->count / 3);
    rd_survey survey = start_round(fit, search, 2 * quota + 2);
    added = add_candidates(fit, &survey, quota);
    rd_refine_all(fit, RD_GROUP, steps_for(fit));
    rd_raise_ridges(fit, RD_LARGEST_AMPLITUDE);
    rd_release(mark);
    report(search, 0.4 * rd_min(fit->count, search->max_modes) / search->max_modes);
  }
}

int rd_polish_modes(rd_fit *fit, rd_search *search) {
  int rounds = (int)rd_clamp(POLISH_BUDGET / (fit->count + 1.0), 2, MOST_POLISH_ROUNDS);
  if (search->is_hasty) rounds = 2;
  double error = INFINITY;
  for (int round = 0; round < rounds; round++) {
    rd_mark mark = rd_arena_mark();
    int count = fit->count;
    int quota = surplus_of(search->max_modes);
    rd_survey survey = start_round(fit, search, 2 * quota);
    int added = add_candidates(fit, &survey, quota);
    rd_refine_all(fit, RD_GROUP, steps_for(fit));
    prune(fit, search, &survey, steps_for(fit) - 1);
    refine_together(fit, steps_for(fit));
    rd_raise_ridges(fit, RD_LARGEST_AMPLITUDE);
    rd_release(mark);
    report(search, 0.4 + 0.55 * (round + 1) / rounds);
    if (!added && fit->count == count && survey.energy > 0.99 * error) break;
    error = survey.energy;
  }
  int shortened = rd_bound_decays(fit, search->objective.decay_safety);
  if (search->bounds_tails) rd_bound_tails(fit);
  refine_together(fit, 3 * steps_for(fit));
  rd_settle_amplitudes(fit, RD_LARGEST_AMPLITUDE);
  return shortened;
}

int rd_select_modes(rd_fit *fit, rd_search *search) {
  rd_survey survey = start_round(fit, search, 0);
  prune(fit, search, &survey, 0);
  int shortened = rd_bound_decays(fit, search->objective.decay_safety);
  rd_settle_amplitudes(fit, RD_LARGEST_AMPLITUDE);
  return shortened;
}
