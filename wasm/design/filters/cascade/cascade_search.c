// The error has many local minima. The search grows the cascade a section at a time from several
// promising starts, and then tries to exchange its least useful sections for better ones. It works
// on a coarse grid, and polishes the winner on a fine one.
#include "design/core/arena.h"
#include "design/filters/cascade/cascade_moves.h"
#include "design/filters/measured/comparison.h"

enum { COARSE_POINTS = 192, COARSE_PER_SECTION = 12 };
// New sections are tried at these dampings, from a shelf of several octaves to a sharp resonance.
static const double DAMPINGS[] = {3, 1.2, 0.5, 0.2, 0.08, 0.03};
enum { WIDTHS = RD_LENGTH_OF(DAMPINGS) };
// For a measured phase: allpass sections (first order, broad, narrow) at places across the band.
static const double ALLPASS_DAMPINGS[] = {2, 1.2, 0.3};
enum { ALLPASS_KINDS = 3, ALLPASS_PLACES = 12 };
enum { MOST_STARTS = 2 * WIDTHS + ALLPASS_KINDS * ALLPASS_PLACES };
// The shares of the cost below which a step is not worth taking.
static const double ROUGH = 1e-2, CLOSE = 2e-3, FINAL = 2e-4;

typedef struct {
  int starts, trial_steps;    // the starts that are tried for a new section
  int finalists, final_steps; // the best of those, which go on
  int exchanges, polish_steps;
  int oversampling;      // of the grid that is polished on, over the coarse one
  bool allows_asymmetry; // of a new peak
} search_budget;

static const search_budget THOROUGH = {
    .starts = 3,
    .trial_steps = 4,
    .finalists = 2,
    .final_steps = 16,
    .exchanges = 4,
    .polish_steps = 30,
    .oversampling = 3,
    .allows_asymmetry = true,
};
// A step costs the cube of the count, and many sections leave fewer bad minima.
static const search_budget QUICK = {
    .starts = 2,
    .trial_steps = 2,
    .finalists = 1,
    .final_steps = 6,
    .exchanges = 2,
    .polish_steps = 12,
    .oversampling = 3,
    .allows_asymmetry = true,
};
// From an earlier result, within a frame of a drag.
static const search_budget REFIT = {
    .starts = 1,
    .trial_steps = 0,
    .finalists = 1,
    .final_steps = 6,
    .exchanges = 1,
    .polish_steps = 4,
    .oversampling = 2,
    .allows_asymmetry = true,
};
enum { MOST_THOROUGH_SECTIONS = 16 };

// Moves the `kept` cheapest of the candidates to the front, cheapest first.
static int keep_best(rd_biquads *candidates, int count, int kept) {
  kept = rd_min(kept, count);
  for (int i = 0; i < kept; i++) {
    for (int j = i + 1; j < count; j++) {
      if (!(candidates[j].cost < candidates[i].cost)) continue;
      rd_biquads better = candidates[j];
      candidates[j] = candidates[i];
      candidates[i] = better;
    }
  }
  return kept;
}

// No step can carry a zero across the unit circle, so such zeros need starts of their own: the
// mirror images of the peaks, and allpass sections. Gives their count.
static int add_mirrored_starts(const rd_fit_grid *grid, const rd_biquads *cascade,
                               const rd_biquads *peaks, rd_biquads *starts) {
  int count = WIDTHS + ALLPASS_KINDS * ALLPASS_PLACES;
  for (int i = 0; i < count; i++) {
    starts[i] = i < WIDTHS ? peaks[i] : *cascade;
    starts[i].signs[cascade->count] = RD_NEGATIVE_DAMPING;
    if (i >= WIDTHS) {
      int kind = (i - WIDTHS) % ALLPASS_KINDS;
      int place = (i - WIDTHS) / ALLPASS_KINDS;
      double centre = grid->low + (grid->high - grid->low) * (place + 0.5) / ALLPASS_PLACES;
      double *section =
          rd_append_section(&starts[i], centre, ALLPASS_DAMPINGS[kind], RD_NEGATIVE_DAMPING);
      // (s^2 - c^2) / (s + c)^2, but for a damping that has room to grow.
      if (kind == 0) {
        starts[i].signs[cascade->count] =
            RD_NEGATIVE_CENTRE | (place % 2 ? RD_NEGATIVE_DAMPING : 0);
        section[RD_ZERO_DAMPING] = -1;
      }
    }
    rd_recentre_cascade(grid, &starts[i]);
    rd_refine_cascade(grid, &starts[i], 0, 0);
  }
  return count;
}

static void grow(const rd_fit_grid *grid, rd_biquads *cascade, const search_budget *budget) {
  rd_mark mark = rd_arena_mark();
  bool has_phase = grid->errors > grid->count;
  rd_biquads *starts = RD_NEW(rd_biquads, has_phase ? MOST_STARTS : WIDTHS);
  double *errors = RD_NEW(double, grid->errors);
  cascade->cost = rd_cascade_errors(grid, cascade, errors);
  for (int i = 0; i < WIDTHS; i++) {
    starts[i] = *cascade;
    rd_append_peak(grid, errors, DAMPINGS[i], budget->allows_asymmetry, &starts[i]);
  }
  int count = keep_best(starts, WIDTHS, budget->starts);
  if (has_phase) {
    rd_biquads *mirrored = starts + WIDTHS;
    int kept =
        keep_best(mirrored, add_mirrored_starts(grid, cascade, starts, mirrored), budget->starts);
    for (int i = 0; i < kept; i++) starts[count++] = mirrored[i];
  }
  for (int i = 0; i < count; i++) rd_refine_cascade(grid, &starts[i], budget->trial_steps, ROUGH);
  count = keep_best(starts, count, budget->finalists);
  for (int i = 0; i < count; i++) rd_refine_cascade(grid, &starts[i], budget->final_steps, CLOSE);
  keep_best(starts, count, 1);
  *cascade = starts[0];
  rd_regroup_real_roots(cascade);
  rd_release(mark);
}

static void resize(const rd_fit_grid *grid, rd_biquads *cascade, int sections, int rank,
                   const search_budget *budget) {
  while (cascade->count > sections) {
    rd_remove_section(cascade, rank);
    rd_recentre_cascade(grid, cascade);
    rd_refine_cascade(grid, cascade, budget->trial_steps + 2, ROUGH);
    rank = 0;
  }
  while (cascade->count < sections) grow(grid, cascade, budget);
}

// Exchanges one section and two in turn. Gives whether that gained anything worth having.
static bool exchange(const rd_fit_grid *grid, rd_biquads *cascade, const search_budget *budget) {
  bool has_gained = false;
  for (int tried = 0, rank = 0; tried < budget->exchanges; tried++) {
    rd_biquads trial = *cascade;
    resize(grid, &trial, rd_max(0, cascade->count - 1 - tried % 2), rank++, budget);
    resize(grid, &trial, cascade->count, 0, budget);
    if (trial.cost < (1 - ROUGH) * cascade->cost) {
      has_gained = true;
      rank = 0;
    }
    if (trial.cost < cascade->cost) *cascade = trial;
  }
  return has_gained;
}

// Takes the cascade to `sections` sections. One that has them already never gets worse.
static void settle(const rd_measurement *measured, rd_biquads *cascade, int sections,
                   const search_budget *budget) {
  rd_mark mark = rd_arena_mark();
  int points = rd_max(COARSE_POINTS, COARSE_PER_SECTION * sections);
  rd_fit_grid coarse = rd_fit_grid_new(measured, points);
  rd_fit_grid fine = rd_fit_grid_new(measured, budget->oversampling * points);
  rd_biquads trial = *cascade;
  if (trial.count != sections) {
    rd_recentre_cascade(&coarse, &trial);
    resize(&coarse, &trial, sections, 0, budget);
  }
  // A constant phase stands in for sections yet to come, but a real filter only has a sign.
  coarse.first_free = fine.first_free = rd_max(coarse.first_free, RD_FIT_DELAY);
  bool is_refit = cascade->count == sections;
  // The unwrapped phase guides growth best, but a whole turn is no error in the end.
  coarse.wraps = fine.wraps = is_refit;
  rd_recentre_cascade(&fine, &trial);
  fine.wraps = true;
  if (is_refit) {
    rd_refine_cascade(&fine, &trial, budget->polish_steps, CLOSE);
    *cascade = trial;
  }
  rd_refine_cascade(&coarse, &trial, budget->trial_steps + 1, ROUGH);
  if (exchange(&coarse, &trial, budget) || !is_refit) {
    rd_refine_cascade(&fine, &trial, budget->polish_steps, FINAL);
    if (!is_refit || trial.cost < cascade->cost) *cascade = trial;
  }
  rd_release(mark);
}

static rd_biquads from_nothing(const rd_measurement *measured, int sections) {
  rd_biquads results[3] = {0};
  bool is_thorough = sections <= MOST_THOROUGH_SECTIONS;
  int searches = 1 + is_thorough + measured->has_phase;
  for (int i = 0; i < searches; i++) {
    search_budget budget = is_thorough ? THOROUGH : QUICK;
    // Two searches that set out differently seldom end in the same poor minimum.
    if (is_thorough && i % 2) budget.allows_asymmetry = false;
    // Noise and deep notches make unwrapping slip, so one search sets out from the level alone.
    if (i == searches - 1 && measured->has_phase) {
      rd_measurement level = *measured;
      level.has_phase = false;
      settle(&level, &results[i], sections, &budget);
    }
    settle(measured, &results[i], sections, &budget);
  }
  keep_best(results, searches, 1);
  return results[0];
}

static bool is_enough(const rd_measurement *measured, const rd_biquads *cascade, double enough_db) {
  return rd_compare_fit(measured, rd_cascade_to_rows(cascade), false, 0).error_db <= enough_db;
}

void rd_search_cascade(const rd_measurement *measured, rd_biquads *cascade, int sections,
                       double enough_db) {
  if (enough_db > 0) {
    // A quick search finds a count that will do, and thorough ones then try to do with less.
    bool is_reached = false;
    while (!is_reached && cascade->count < sections) {
      settle(measured, cascade, cascade->count + 1,
             cascade->count < MOST_THOROUGH_SECTIONS ? &QUICK : &REFIT);
      is_reached = is_enough(measured, cascade, enough_db);
    }
    for (int count = cascade->count - is_reached; count > 0 && count <= MOST_THOROUGH_SECTIONS;
         count--) {
      rd_biquads fewer = from_nothing(measured, count);
      if (!is_enough(measured, &fewer, enough_db)) break;
      *cascade = fewer;
    }
  } else if (cascade->count == 0) {
    *cascade = from_nothing(measured, sections);
  } else {
    settle(measured, cascade, sections, cascade->count == sections ? &REFIT : &QUICK);
  }
}
