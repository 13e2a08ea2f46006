#include "design/filters/equalizer/rounding.h"

#include "design/core/arena.h"

enum { MAKING_UP_STEPS = 4 };

static double gain_step(const rd_eq_goal *goal) {
  return goal->limits.gain_step_db > 0 ? goal->limits.gain_step_db : RD_EQ_GAIN_STEP_DB;
}

// To a multiple of `step`, unless the range holds none.
static double round_within(double value, double step, rd_eq_range range) {
  // A bound may have been through a logarithm and back.
  const double slack = 1e-7;
  double low = ceil(range.low / step - slack), high = floor(range.high / step + slack);
  return low > high ? range.low : rd_eq_multiple(rd_clamp(rint(value / step), low, high), step);
}

double rd_eq_round_q(const rd_eq_goal *goal, rd_eq_type type, double q) {
  const rd_eq_limits *limits = &goal->limits;
  return round_within(q, limits->q_step > 0 ? limits->q_step : 0.01,
                      type == RD_PEAKING ? limits->q : limits->shelf_q);
}

static rd_eq_filter rounded_filter(const rd_eq_goal *goal, const rd_eq_shape *shape) {
  rd_eq_filter filter = rd_eq_filter_of(goal, shape);
  double step = goal->limits.frequency_step;
  if (step == 0) step = filter.frequency < 100 ? 0.1 : 1;
  filter.frequency = round_within(filter.frequency, step, goal->band);
  filter.gain_db = round_within(filter.gain_db, gain_step(goal), goal->limits.gain_db);
  filter.q = rd_eq_round_q(goal, filter.type, filter.q);
  return filter;
}

// Rounds one parameter, and keeps a descent from moving it.
static void hold(const rd_eq_goal *goal, rd_eq_shape *shape, int parameter) {
  if (shape->lows[parameter] == shape->highs[parameter]) return;
  rd_eq_filter filter = rounded_filter(goal, shape);
  const double values[] = {
      [RD_EQ_PLACE] = log(rd_eq_tangent(filter.frequency, goal->sample_rate)),
      [RD_EQ_GAIN] = filter.gain_db,
      [RD_EQ_SHARPNESS] = log(filter.q),
  };
  shape->values[parameter] = shape->lows[parameter] = shape->highs[parameter] = values[parameter];
}

rd_equalizer rd_eq_round(rd_eq_descent *descent, rd_eq_trial *trial) {
  const rd_eq_goal *goal = descent->goal;
  // A device's steps may be coarse, so all that is still free makes up for each rounding.
  const int turns[] = {RD_EQ_PLACE, RD_EQ_SHARPNESS, RD_EQ_GAIN};
  const double steps[] = {goal->limits.frequency_step, goal->limits.q_step,
                          goal->limits.gain_step_db};
  for (int i = 0; i < RD_EQ_PARAMETERS; i++) {
    for (int k = 0; k < trial->count && steps[i] > 0; k++) {
      hold(goal, trial->shapes + k, turns[i]);
      rd_eq_descend(descent, trial, MAKING_UP_STEPS, 0, INFINITY);
    }
  }
  // Of the usual steps, the gains' are the coarsest.
  for (int k = 0; k < trial->count; k++) hold(goal, trial->shapes + k, RD_EQ_GAIN);
  rd_eq_descend(descent, trial, MAKING_UP_STEPS, 0, INFINITY);

  double places[RD_MAX_EQ_FILTERS];
  for (int k = 0; k < trial->count; k++) places[k] = trial->shapes[k].values[RD_EQ_PLACE];
  const int *order = rd_sort_order(places, trial->count);
  rd_eq_filter *filters = RD_NEW(rd_eq_filter, trial->count);
  for (int k = 0; k < trial->count; k++)
    filters[k] = rounded_filter(goal, trial->shapes + order[k]);
  return (rd_equalizer){
      .sample_rate = goal->sample_rate, .count = trial->count, .filters = filters};
}

static double *levels_of(rd_equalizer equalizer, int k, const double *probes, int count) {
  rd_equalizer one = {equalizer.sample_rate, 1, equalizer.filters + k};
  return rd_eq_levels(one, probes, count);
}

// The filter that does most to break a limit at probe i, or -1 if none is broken there.
static int culprit_at(const rd_eq_goal *goal, double *const *levels, int filters, int i,
                      double frequency) {
  // What the probes may miss of an extreme, as a share of it; and the error of the arithmetic.
  const double unseen = 1e-3, noise = 1e-9;
  int highest = 0, lowest = 0;
  double sum = 0;
  for (int k = 0; k < filters; k++) {
    sum += levels[k][i] * (1 + unseen);
    if (levels[k][i] > levels[highest][i]) highest = k;
    if (levels[k][i] < levels[lowest][i]) lowest = k;
  }
  if (sum > rd_eq_ceiling(goal, frequency) + noise) return highest;
  if (sum < rd_eq_floor(goal, frequency)) return lowest;
  double boost = levels[highest][i], cut = -levels[lowest][i];
  if (fmin(boost, cut) * (1 + unseen) <= rd_eq_most_cancelled(goal)) return -1;
  return boost < cut ? highest : lowest;
}

static void shrink_near_pairs(rd_equalizer equalizer, double step) {
  for (rd_eq_filter *a = equalizer.filters, *end = a + equalizer.count; a < end; a++) {
    for (const rd_eq_filter *b = equalizer.filters; b < end; b++) {
      if (a->type != RD_PEAKING || b->type != RD_PEAKING || a->gain_db * b->gain_db >= 0) continue;
      if (fabs(log(a->frequency / b->frequency)) > RD_EQ_PAIR_DISTANCE) continue;
      if (fabs(a->gain_db) <= fabs(b->gain_db))
        a->gain_db = round_within(a->gain_db, step, (rd_eq_range){-RD_EQ_LARGE_DB, RD_EQ_LARGE_DB});
    }
  }
}

void rd_eq_enforce(const rd_eq_goal *goal, rd_equalizer equalizer) {
  double step = gain_step(goal);
  shrink_near_pairs(equalizer, step);
  int count;
  const double *probes = rd_eq_probes(equalizer, &count);
  double **levels = RD_NEW(double *, equalizer.count);
  for (int k = 0; k < equalizer.count; k++) levels[k] = levels_of(equalizer, k, probes, count);
  // Each change brings a gain nearer to 0, where all limits hold, so this ends.
  for (int i = 0, passed = 0; passed < count;) {
    int k = culprit_at(goal, levels, equalizer.count, i, probes[i]);
    if (k < 0) {
      passed++;
      i = (i + 1) % count;
      continue;
    }
    passed = 0;
    double *gain = &equalizer.filters[k].gain_db;
    *gain = rd_eq_multiple(rint(*gain / step) - copysign(1, *gain), step);
    rd_mark mark = rd_arena_mark();
    rd_swap(levels[k], levels_of(equalizer, k, probes, count), count);
    rd_release(mark);
  }
}
