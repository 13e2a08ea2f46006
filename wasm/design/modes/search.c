// Matching pursuit by rounds. Each adds the decaying sinusoids that best match the residual,
// refines all modes and drops those that explain no more than noise would. Once the model is full,
// a round overfills it and drops the least useful, which undoes the early choices that proved poor.
#include "design/modes/search.h"

#include <string.h>

#include "design/linalg/vector.h"
#include "design/modes/steady.h"

enum { SMALL_GROUP = 6, GROUP = 16, WHOLE = 80, MAX_ROUNDS = 80, MAX_HUM = 24 };
enum { ABSORPTION_PASSES = 4, RESTORATION_PASSES = 8 };
// Modes times rounds. Among many modes a poor one matters little, and a round costs much.
enum { POLISH_BUDGET = 1500, MOST_POLISH_ROUNDS = 7 };
// A round passes over candidates this far below its best, which may yet move or vanish.
static const double ROUND_RANGE = 0.03;

// A restored sample is at most this many times the clipping level.
static const double MOST_CLIPPED = 4;
static const double SETTLED = 0.003;

static int surplus_of(int max_modes) {
  return 2 + max_modes / 6;
}

int rd_search_capacity(int max_modes) {
  return max_modes + surplus_of(max_modes) + MAX_HUM;
}

static int add_candidates(rd_fit *fit, const rd_survey *survey, int quota) {
  int added = 0;
  for (int i = 0; i < survey->count && added < quota && fit->count < fit->capacity; i++) {
    rd_candidate candidate = survey->candidates[i];
    if (candidate.gain < ROUND_RANGE * survey->candidates[0].gain) continue;
    int mode = fit->count;
    int members[SMALL_GROUP];
    int size = rd_neighbours(fit, candidate.pole, SMALL_GROUP - 1, members);
    rd_fit_add(fit, candidate.pole);
    // A mode added since the survey may have taken what this one was to explain.
    if (rd_refine_group(fit, &mode, 1, 0) < 0.6 * candidate.gain) {
      rd_fit_remove(fit, mode);
      continue;
    }
    rd_refine_group(fit, &mode, 1, 3);
    members[size] = mode;
    rd_refine_group(fit, members, size + 1, 4);
    added++;
  }
  return added;
}

// Measures what the fit loses without a mode, once its neighbours have made up for it. The mode is
// removed if that is less than `limit`; otherwise that is its worth.
RD_COMPACT static void try_without(rd_fit *fit, int mode, double limit, int steps) {
  rd_mark mark = rd_arena_mark();
  int channels = fit->recording.channels;
  int members[SMALL_GROUP + 1] = {mode};
  int size = 1;
  int near[SMALL_GROUP];
  int found = rd_neighbours(fit, fit->terms[mode].atom.pole, SMALL_GROUP, near);
  for (int i = 0; i < found; i++) {
    if (near[i] != mode) members[size++] = near[i];
  }
  double explained = rd_refine_group(fit, members, size, 0);
  double loss = rd_size_of(fit, mode) * rd_size_of(fit, mode) * rd_unit_energy(fit, mode);
  rd_term terms[SMALL_GROUP + 1];
  rd_complex *amplitudes = RD_NEW(rd_complex, size * channels);
  size_t bytes = channels * sizeof(rd_complex);
  for (int i = 0; i < size; i++) {
    terms[i] = fit->terms[members[i]];
    memcpy(amplitudes + i * channels, rd_amplitudes_of(fit, members[i]), bytes);
  }
  memset(rd_amplitudes_of(fit, mode), 0, bytes);
  // Half of a split mode takes a few more steps to be absorbed, and shows it by a fast fall.
  for (int pass = 0; pass < ABSORPTION_PASSES; pass++) {
    double previous = loss;
    loss = explained - rd_refine_group(fit, members + 1, size - 1, steps);
    if (loss < limit || loss > previous / 10 || steps == 0) break;
  }
  if (loss < limit) {
    rd_fit_remove(fit, mode);
  } else {
    terms[0].worth = loss;
    terms[0].merit = loss * rd_favour(fit, terms[0].atom.pole);
    for (int i = 0; i < size; i++) {
      fit->terms[members[i]] = terms[i];
      memcpy(rd_amplitudes_of(fit, members[i]), amplitudes + i * channels, bytes);
    }
  }
  rd_release(mark);
}

// Drops the modes that noise explains, and then the least useful until few enough are left.
RD_COMPACT static void prune(rd_fit *fit, const rd_search *search, const rd_bands *noise,
                             int steps) {
  for (int k = fit->count - 1; k >= 0; k--) {
    try_without(fit, k, rd_chance_gain(fit, noise, fit->terms[k].atom.pole), steps);
  }
  int hum = rd_mark_hum(fit, noise, &search->before);
  // A removal raises the worth of the neighbours, so the least is measured again before it goes.
  for (int tries = 4 * fit->count; fit->count - hum > search->max_modes; tries--) {
    int least = -1;
    for (int k = 0; k < fit->count; k++) {
      if (fit->terms[k].is_hum) continue;
      if (least < 0 || fit->terms[k].merit < fit->terms[least].merit) least = k;
    }
    if (tries > 0)
      try_without(fit, least, 1.2 * fit->terms[least].worth, steps);
    else
      rd_fit_remove(fit, least);
  }
}

// Where the model passes a clipped sample, its value is the best guess at the sound. Returns the
// energy of the change.
RD_COMPACT static double restore_clipped(rd_fit *fit, const rd_recording *residual, double clipping) {
  double *samples = fit->recording.samples;
  double change = 0;
  for (int n = 0; n < residual->channels * residual->length; n++) {
    if (fabs(samples[n]) < clipping) continue;
    double sign = copysign(1, samples[n]);
    double step = sign * rd_clamp(sign * (samples[n] - residual->samples[n]), clipping, MOST_CLIPPED * clipping) - samples[n];
    samples[n] += step;
    change += step * step;
  }
  return change;
}

// Guesses and refits in turn until the guesses settle, so that distortion is not taken for modes.
RD_COMPACT static void undo_clipping(rd_fit *fit, double clipping) {
  for (int pass = 0; pass < RESTORATION_PASSES; pass++) {
    rd_mark mark = rd_arena_mark();
    rd_recording residual = rd_fit_residual(fit);
    double error = rd_energy_between(&residual, 0, residual.length);
    double change = restore_clipped(fit, &residual, clipping);
    rd_release(mark);
    rd_fit_reload(fit);
    rd_refine_all(fit, GROUP, 1);
    if (change < SETTLED * error) return;
  }
}

RD_COMPACT static rd_survey start_round(rd_fit *fit, const rd_search *search, int wanted) {
  if (search->clipping > 0 && fit->count > 0 && wanted > 0) undo_clipping(fit, search->clipping);
  rd_recording residual = rd_fit_residual(fit);
  rd_survey survey = rd_survey_residual(fit, residual, wanted);
  fit->restraint = search->restraint * fmax(survey.energy, 0);
  fit->negligible = 1e-4 * survey.energy;
  return survey;
}

static void report(rd_search *search, double progress) {
  if (!search->reports_progress || progress <= search->progress) return;
  search->progress = progress;
  rd_progress(progress);
}

static void refine_together(rd_fit *fit, int steps) {
  rd_refine_all(fit, fit->count <= WHOLE ? WHOLE : GROUP, steps);
}

RD_COMPACT void rd_adopt_poles(rd_fit *fit, const rd_search *search) {
  // The restraint follows the error, which is not known yet.
  fit->restraint = search->restraint * 1e-3 * fit->energy;
  rd_settle_amplitudes(fit, INFINITY);
}

RD_COMPACT void rd_grow_modes(rd_fit *fit, rd_search *search, int count) {
  for (int round = 0, added = 1; round < MAX_ROUNDS && added && fit->count < count; round++) {
    rd_mark mark = rd_arena_mark();
    int quota = rd_min(count - fit->count, 4 + fit->count / 3);
    rd_survey survey = start_round(fit, search, 2 * quota + 2);
    added = add_candidates(fit, &survey, quota);
    rd_refine_all(fit, GROUP, 3);
    rd_restrain(fit, RD_LARGEST_AMPLITUDE);
    rd_release(mark);
    report(search, 0.4 * rd_min(fit->count, search->max_modes) / search->max_modes);
  }
}

RD_COMPACT int rd_polish_modes(rd_fit *fit, rd_search *search) {
  int rounds = (int)rd_clamp(POLISH_BUDGET / (fit->count + 1.0), 2, MOST_POLISH_ROUNDS);
  double error = INFINITY;
  for (int round = 0; round < rounds; round++) {
    rd_mark mark = rd_arena_mark();
    int count = fit->count;
    int quota = surplus_of(search->max_modes);
    rd_survey survey = start_round(fit, search, 2 * quota);
    int added = add_candidates(fit, &survey, quota);
    rd_refine_all(fit, GROUP, 3);
    prune(fit, search, &survey.noise, 2);
    refine_together(fit, 3);
    rd_restrain(fit, RD_LARGEST_AMPLITUDE);
    rd_release(mark);
    report(search, 0.4 + 0.55 * (round + 1) / rounds);
    if (!added && fit->count == count && survey.energy > 0.99 * error) break;
    error = survey.energy;
  }
  int shortened = rd_bound_decays(fit);
  refine_together(fit, 8);
  rd_settle_amplitudes(fit, RD_LARGEST_AMPLITUDE);
  return shortened;
}

RD_COMPACT int rd_select_modes(rd_fit *fit, rd_search *search) {
  rd_survey survey = start_round(fit, search, 0);
  prune(fit, search, &survey.noise, 0);
  int shortened = rd_bound_decays(fit);
  rd_settle_amplitudes(fit, RD_LARGEST_AMPLITUDE);
  return shortened;
}
