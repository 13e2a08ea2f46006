#include "design/filters/equalizer/goal.h"

#include "design/core/arena.h"

// Above this, a measurement depends more on the seating or the microphone than on the device.
static const double TREBLE = 10000, TREBLE_WEIGHT = 0.25;
// A band that reaches these has nothing to hear beyond it, so its end is left open.
static const double OPEN_LOW = 21, OPEN_HIGH = 15900, OPEN_SHARE_OF_RATE = 0.4;
// Of the error an octave beyond a closed end, against one in the band. It grows as the fourth
// power of the distance, so that no filters are spent on a sharp edge.
static const double STRAY_WEIGHT = 4;
// A dip that is this narrow at half its depth is a cancellation, which moves with the listener.
static const double NARROW_OCTAVES = 0.25, SHALLOWEST_DIP_DB = 1;
enum { STEPS_AN_OCTAVE = 96, FEWEST_POINTS = 96, MOST_POINTS = 768, OUTER_POINTS = 16 };

static double hertz_of(const rd_measurement *measured, double place) {
  return exp(place) * measured->sample_rate / RD_TWO_PI;
}

rd_eq_range rd_eq_extent(const rd_measurement *measured) {
  rd_curve level = measured->level;
  double hertz = log(RD_TWO_PI / measured->sample_rate);
  double top = fmin(hertz + log(20000), log(RD_TWO_PI * 0.499));
  return (rd_eq_range){.low = fmin(measured->low, fmax(level.x[0], hertz + log(20))),
                       .high = fmax(measured->high, fmin(level.x[level.count - 1], top))};
}

// The target less the measurement, at even steps.
static rd_curve correction_of(const rd_measurement *measured, rd_curve target) {
  rd_eq_range extent = rd_eq_extent(measured);
  int count = 2 + (int)((extent.high - extent.low) / M_LN2 * STEPS_AN_OCTAVE);
  double step = (extent.high - extent.low) / (count - 1);
  rd_curve curve = {.count = count, .x = RD_NEW(double, count), .y = RD_NEW(double, count)};
  for (int i = 0; i < count; i++) {
    double x = curve.x[i] = extent.low + i * step;
    curve.y[i] =
        rd_curve_at(target, x) - rd_curve_mean(measured->level, x - step / 2, x + step / 2);
  }
  return curve;
}

static double median_within(rd_curve curve, double low, double high) {
  int first = 0, end = curve.count;
  while (first + 1 < end && curve.x[first] < low) first++;
  while (first + 1 < end && curve.x[end - 1] > high) end--;
  return curve.y[first + rd_sort_order(curve.y + first, end - first)[(end - first) / 2]];
}

// The lowest value within half an octave on one side of a peak, before any that is higher.
static double foot_of(rd_curve curve, int peak, int direction) {
  double foot = curve.y[peak];
  for (int i = peak, steps = 0; i >= 0 && i < curve.count && steps <= STEPS_AN_OCTAVE / 2;
       i += direction, steps++) {
    if (curve.y[i] > curve.y[peak]) break;
    foot = fmin(foot, curve.y[i]);
  }
  return foot;
}

// A dip in the measurement is a peak in the correction. It is cut down to the line between its
// sides, but not below the trend: the valley between two resonances is no dip.
static void bridge_dips(rd_curve curve) {
  rd_curve given = {.count = curve.count, .x = curve.x, .y = RD_COPY(double, curve.y, curve.count)};
  const double *y = given.y;
  for (int peak = 1; peak + 1 < curve.count; peak++) {
    double foot = fmax(foot_of(given, peak, -1), foot_of(given, peak, 1));
    if (y[peak] - foot < SHALLOWEST_DIP_DB) continue;
    int left = peak, right = peak;
    while (y[left] > (y[peak] + foot) / 2) left--;
    while (y[right] > (y[peak] + foot) / 2) right++;
    int width = right - left - 1;
    if (width > NARROW_OCTAVES * STEPS_AN_OCTAVE) continue;
    left = rd_max(left - 2 * width, 0);
    right = rd_min(right + 2 * width, curve.count - 1);
    double trend = median_within(given, curve.x[peak] - M_LN2, curve.x[peak] + M_LN2);
    for (int i = left; i <= right; i++) {
      double line = y[left] + (y[right] - y[left]) * (i - left) / (right - left);
      curve.y[i] = fmin(curve.y[i], fmax(line, trend));
    }
  }
}

// The treble gets one level: the part of its correction that the half octave below shares.
static double treble_level(rd_curve curve, double edge, double top) {
  double above = rd_curve_mean(curve, edge, top);
  double below = rd_curve_mean(curve, fmax(edge - M_LN2 / 2, curve.x[0]), edge);
  return rd_clamp(above, fmin(below, 0), fmax(below, 0));
}

static void add_point(rd_eq_goal *goal, double frequency, double wanted, double weight) {
  int i = goal->count++;
  frequency = fmin(frequency, 0.4995 * goal->sample_rate);
  double t = rd_eq_tangent(frequency, goal->sample_rate);
  goal->squares[i] = (float)(t * t);
  goal->wanted[i] = (float)wanted;
  goal->weights[i] = (float)weight;
  goal->floors[i] = (float)(rd_eq_floor(goal, frequency) + RD_EQ_MARGIN_DB);
  goal->ceilings[i] = (float)fmax(rd_eq_ceiling(goal, frequency) - RD_EQ_MARGIN_DB, 0);
}

// Points in ever larger steps away from an end of the band. At an open end they only hold limits.
static void add_outer_points(rd_eq_goal *goal, double edge, int direction, bool is_open,
                             double octave_weight) {
  static const double OCTAVES[OUTER_POINTS + 1] = {
      0, 0.08, 0.17, 0.27, 0.38, 0.5, 0.62, 0.75, 0.87, 1.001, 1.2, 1.5, 2, 2.7, 3.5, 5, 8};
  for (int stride = is_open ? 4 : 1, i = stride; i <= OUTER_POINTS; i += stride) {
    double octaves = OCTAVES[is_open && i < OUTER_POINTS ? i / 2 : i],
           share = fmin(octaves * octaves, 1);
    double weight = STRAY_WEIGHT * share * share * octave_weight * (octaves - OCTAVES[i - 1]);
    add_point(goal, edge * exp(direction * octaves * M_LN2), 0, is_open ? 0 : weight);
  }
}

rd_eq_goal rd_eq_goal_of(const rd_measurement *measured, rd_curve target, rd_eq_limits limits) {
  double low = hertz_of(measured, measured->low), high = hertz_of(measured, measured->high);
  bool is_open_low = low <= OPEN_LOW;
  bool is_open_high = high >= fmin(OPEN_HIGH, OPEN_SHARE_OF_RATE * measured->sample_rate);
  bool spares_treble = !limits.follows_treble && low < TREBLE / 2 && high > TREBLE;
  rd_eq_goal goal = {
      .sample_rate = measured->sample_rate,
      .limits = limits,
      .band = {low, spares_treble ? TREBLE : high},
      .free = {is_open_low ? 0 : low / 2, is_open_high ? INFINITY : 2 * high},
      .is_level_free = is_open_low && is_open_high,
  };

  rd_curve wanted = correction_of(measured, target);
  if (!limits.follows_dips) bridge_dips(wanted);
  // The boost counts from the level that most of the band and its surroundings have. Otherwise a
  // hole of any depth could be filled by cutting all else.
  double usual = median_within(wanted, measured->low - 2 * M_LN2, measured->high + 2 * M_LN2);
  for (int i = 0; i < wanted.count; i++)
    wanted.y[i] = fmin(wanted.y[i] - usual, limits.max_boost_db);

  double span = measured->high - measured->low, edge = measured->low + log(goal.band.high / low);
  double density = fmax(16, 3 * fmax(limits.q.high, limits.shelf_q.high));
  int inner = 4 * (int)(rd_clamp(span / M_LN2 * density, FEWEST_POINTS, MOST_POINTS) / 4);
  float **columns[] = {&goal.squares, &goal.wanted, &goal.weights, &goal.floors, &goal.ceilings};
  for (int i = 0; i < RD_LENGTH_OF(columns); i++)
    *columns[i] = RD_NEW(float, inner + 2 * OUTER_POINTS);
  double step = span / inner, weight = step / (edge - measured->low);
  double treble = treble_level(wanted, edge, measured->high);
  for (int i = 0; i < inner; i++) {
    double x = measured->low + i * step, frequency = hertz_of(measured, x + step / 2);
    if (frequency > goal.band.high)
      add_point(&goal, frequency, treble, TREBLE_WEIGHT * weight);
    else
      add_point(&goal, frequency, rd_curve_mean(wanted, x, x + step), weight);
  }
  add_outer_points(&goal, low, -1, is_open_low, weight * M_LN2 / step);
  add_outer_points(&goal, high, 1, is_open_high, weight * M_LN2 / step);
  return goal;
}

void rd_eq_fix_level(rd_eq_goal *goal) {
  goal->is_level_free = false;
  if (goal->limits.gain_db.high > 0) return;
  float top = 0;
  for (int i = 0; i < goal->count; i++) top = fmaxf(top, goal->wanted[i]);
  for (int i = 0; i < goal->count; i++) goal->wanted[i] -= top;
}
