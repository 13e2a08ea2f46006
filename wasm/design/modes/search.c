// Matching pursuit by rounds. Each adds the decaying sinusoids that best match the residual,
// refines all modes and drops those that explain no more than noise would. Once the model is full,
// a round overfills it and drops the least useful, which undoes the early choices that proved poor.
#include "design/modes/search.h"

#include <string.h>

#include "design/linalg/vector.h"
#include "design/modes/survey.h"

enum { SMALL_GROUP = 6, GROUP = 16, WHOLE = 80, MAX_ROUNDS = 80, MAX_HUM = 24 };
// A round passes over candidates this far below its best, which may yet move or vanish.
static const double ROUND_RANGE = 0.03;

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
    if (candidate.gain < ROUND_RANGE * survey->candidates[0].gain) break;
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

// What the fit loses without a mode, once its neighbours have made up for it. The mode is removed
// if that is less than `limit`; otherwise nothing changes.
static double try_without(rd_fit *fit, int mode, double limit) {
  rd_mark mark = rd_arena_mark();
  int channels = fit->recording.channels;
  int members[SMALL_GROUP + 1] = {mode};
  int size = 1;
  int near[SMALL_GROUP];
  int found = rd_neighbours(fit, fit->terms[mode].atom.pole, SMALL_GROUP, near);
  for (int i = 0; i < found; i++) {
    if (near[i] != mode) members[size++] = near[i];
  }
  double loss = rd_refine_group(fit, members, size, 0);
  rd_term terms[SMALL_GROUP + 1];
  rd_complex *amplitudes = RD_NEW(rd_complex, size * channels);
  size_t bytes = channels * sizeof(rd_complex);
  for (int i = 0; i < size; i++) {
    terms[i] = fit->terms[members[i]];
    memcpy(amplitudes + i * channels, rd_amplitudes_of(fit, members[i]), bytes);
  }
  memset(rd_amplitudes_of(fit, mode), 0, bytes);
  loss -= rd_refine_group(fit, members + 1, size - 1, 2);
  if (loss < limit) {
    rd_fit_remove(fit, mode);
  } else {
    for (int i = 0; i < size; i++) {
      fit->terms[members[i]] = terms[i];
      memcpy(rd_amplitudes_of(fit, members[i]), amplitudes + i * channels, bytes);
    }
  }
  rd_release(mark);
  return loss;
}

static void prune(rd_fit *fit, const rd_bands *noise, int max_modes) {
  for (int k = fit->count - 1; k >= 0; k--) {
    int count = fit->count;
    double loss = try_without(fit, k, rd_chance_gain(fit, noise, fit->terms[k].atom.pole));
    if (fit->count == count) fit->terms[k].worth = loss;
  }
  // A removal raises the worth of the neighbours, so the least is measured again before it goes.
  for (int tries = 4 * fit->count; fit->count > max_modes; tries--) {
    int least = 0;
    for (int k = 0; k < fit->count; k++) {
      if (fit->terms[k].worth < fit->terms[least].worth) least = k;
    }
    int count = fit->count;
    double worth = fit->terms[least].worth;
    double loss = try_without(fit, least, tries > 0 ? 1.2 * worth : INFINITY);
    if (tries < 0 && fit->count == count) rd_fit_remove(fit, least);
    if (fit->count == count) fit->terms[least].worth = loss;
  }
}

void rd_search_modes(rd_fit *fit, const rd_search *search) {
  int exchanges = 0;
  for (int round = 0; round < MAX_ROUNDS; round++) {
    rd_mark mark = rd_arena_mark();
    int room = search->max_modes + surplus_of(search->max_modes) - fit->count;
    int quota = rd_min(room, 4 + fit->count / 3);
    rd_survey survey = rd_survey_residual(fit, rd_fit_residual(fit), 2 * quota);
    fit->restraint = search->restraint * fmax(survey.energy, 0);
    fit->negligible = 1e-4 * survey.energy;
    int added = add_candidates(fit, &survey, quota);
    rd_refine_all(fit, GROUP, 3);
    bool is_full = fit->count > search->max_modes;
    if (is_full || !added) {
      prune(fit, &survey.noise, search->max_modes);
      rd_refine_all(fit, fit->count <= WHOLE ? WHOLE : GROUP, 3);
    }
    rd_restrain(fit, RD_LARGEST_AMPLITUDE);
    rd_release(mark);
    if (!added || (is_full && ++exchanges == 6)) break;
  }
  rd_refine_all(fit, fit->count <= WHOLE ? WHOLE : GROUP, 8);
  rd_settle_amplitudes(fit, RD_LARGEST_AMPLITUDE);
}
