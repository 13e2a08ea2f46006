#include "design/filters/equalizer/fit_equalizer.h"

#include "design/core/arena.h"
#include "design/filters/equalizer/forecast.h"
#include "design/filters/equalizer/rounding.h"
#include "design/filters/equalizer/search.h"

enum { JUDGED_POINTS = 2048, POLISHING_STEPS = 40, HARDENINGS = 5 };
static const double SETTLED = 1e-4;
// A curve whose top is this far under 0 dB wastes level that no preamp gives back.
static const double SUNK_DB = 0.2;

// Soft limits let a descent move freely, and ever harder ones then bring it inside them.
static void polish(rd_eq_descent *descent, rd_eq_trial *trial) {
  rd_eq_descend(descent, trial, POLISHING_STEPS, SETTLED, INFINITY);
  for (int stage = 0; stage < HARDENINGS && trial->breaks_limits; stage++) {
    descent->strictness *= 5;
    rd_eq_descend(descent, trial, POLISHING_STEPS / 2, SETTLED, INFINITY);
  }
}

// Each band is as wide as the mean step. One that is outside the band stays at 0 dB.
static rd_equalizer fit_gains(rd_eq_descent *descent, const double *centres, int count) {
  const rd_eq_goal *goal = descent->goal;
  rd_eq_filter *filters = RD_NEW(rd_eq_filter, count);
  rd_eq_trial trial = {.count = count};
  double ratio = exp(log(centres[count - 1] / centres[0]) / (count - 1));
  double q = rd_eq_round_q(goal, RD_PEAKING, sqrt(ratio) / (ratio - 1));
  for (int k = 0; k < count; k++) {
    filters[k] = (rd_eq_filter){.type = RD_PEAKING, .frequency = centres[k], .q = q};
    double place = log(rd_eq_tangent(centres[k], goal->sample_rate));
    bool is_used = centres[k] > goal->free.low * M_SQRT2 && centres[k] < goal->free.high / M_SQRT2;
    trial.shapes[k] = (rd_eq_shape){
        .type = RD_PEAKING,
        .values = {place, 0, log(q)},
        .lows = {place, is_used ? goal->limits.gain_db.low : 0, log(q)},
        .highs = {place, is_used ? goal->limits.gain_db.high : 0, log(q)},
    };
  }
  polish(descent, &trial);
  rd_equalizer rounded = rd_eq_round(descent, &trial);
  for (int k = 0; k < count; k++) filters[k].gain_db = rounded.filters[k].gain_db;
  rounded.filters = filters;
  return rounded;
}

static rd_equalizer fit_filters(rd_eq_descent *descent, rd_equalizer start, int count) {
  rd_eq_trial trial = {.count = 0};
  double *smallness = RD_NEW(double, start.count);
  for (int k = 0; k < start.count; k++) smallness[k] = -fabs(start.filters[k].gain_db);
  const int *order = rd_sort_order(smallness, start.count);
  for (int k = 0; k < start.count && trial.count < count; k++) {
    rd_eq_filter filter = start.filters[order[k]];
    // A filter that does nothing has no place worth keeping.
    if (filter.gain_db != 0 && rd_eq_has_room(descent->goal, &trial, filter.type, trial.count))
      trial.shapes[trial.count++] = rd_eq_shape_of(descent->goal, filter);
  }
  bool is_refit = trial.count > 0;
  if (trial.count < count) rd_eq_search(descent, &trial, count, !is_refit);
  polish(descent, &trial);
  return rd_eq_round(descent, &trial);
}

// At `count` even steps of the measurement's axis.
static void trace_curves(rd_eq_fit *fit, const rd_measurement *measured, rd_curve target,
                         rd_eq_range places, int count) {
  fit->frequencies = RD_NEW(double, 3 * count);
  fit->response_db = fit->frequencies + count;
  fit->target_db = fit->response_db + count;
  for (int i = 0; i < count; i++) {
    double x = places.low + (places.high - places.low) * i / (count - 1);
    fit->frequencies[i] = exp(x) * measured->sample_rate / RD_TWO_PI;
    fit->response_db[i] = rd_curve_at(measured->level, x);
    fit->target_db[i] = rd_curve_at(target, x);
  }
  fit->equalizer_db = rd_eq_levels(fit->equalizer, fit->frequencies, count);
}

static void judge(rd_eq_fit *fit, const rd_measurement *measured, rd_curve target) {
  rd_eq_range band = {measured->low, measured->low + log(fit->band.high / fit->band.low)};
  trace_curves(fit, measured, target, band, JUDGED_POINTS);
  double *misses = fit->equalizer_db, mean = 0;
  for (int i = 0; i < JUDGED_POINTS; i++) {
    misses[i] += fit->response_db[i] - fit->target_db[i];
    mean += misses[i] / JUDGED_POINTS;
  }
  for (int i = 0; i < JUDGED_POINTS; i++) misses[i] -= mean;
  fit->error_db = rd_length(misses, JUDGED_POINTS) / sqrt(JUDGED_POINTS);
  trace_curves(fit, measured, target, rd_eq_extent(measured), RD_EQ_CURVE_POINTS);
  for (int i = 0; i < RD_EQ_CURVE_POINTS; i++) fit->target_db[i] += mean;
}

static bool is_sunk(const rd_eq_fit *fit) {
  for (int i = 0; i < RD_EQ_CURVE_POINTS; i++) {
    if (fit->equalizer_db[i] > -SUNK_DB) return false;
  }
  return true;
}

rd_eq_fit rd_fit_equalizer(const rd_measurement *measured, const rd_eq_options *options) {
  rd_eq_limits limits = options->limits;
  // With no boost allowed, the skirt of a peak or the overshoot of a shelf would be too much.
  if (limits.max_boost_db < 0.1) {
    limits.gain_db.high = 0;
    limits.shelf_q.high = rd_clamp(0.7, limits.shelf_q.low, limits.shelf_q.high);
  }
  rd_curve target = rd_level_curve(options->target, measured->sample_rate);
  rd_eq_goal goal = rd_eq_goal_of(measured, target, limits);
  rd_eq_fit fit = {.band = goal.band};
  for (;;) {
    rd_eq_descent descent = rd_eq_descent_new(&goal, options->count);
    fit.equalizer = options->centres ? fit_gains(&descent, options->centres, options->count)
                                     : fit_filters(&descent, options->start, options->count);
    rd_eq_enforce(&goal, fit.equalizer);
    judge(&fit, measured, target);
    // At a free height, two shelves can cut everything, so that a lesser cut serves as a boost.
    if (!goal.is_level_free || !is_sunk(&fit)) return fit;
    rd_eq_fix_level(&goal);
  }
}
