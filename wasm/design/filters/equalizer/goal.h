// What an equalizer is asked to do, on the grid where it is fitted.
#pragma once

#include "design/filters/equalizer/cookbook.h"
#include "design/filters/measured/measurement.h"

typedef struct {
  double low, high;
} rd_eq_range;

// A boost and a cut are a large pair if both exceed this. No such pair of peaks lies within a third
// of an octave. And no filter boosts by more than this, or than the most boost allowed, at a
// frequency where another cuts by as much.
#define RD_EQ_LARGE_DB 6.0
#define RD_EQ_PAIR_DISTANCE (M_LN2 / 3)
// The level stays within this from an octave beyond a closed end of the band.
#define RD_EQ_STRAY_DB 0.25

// The grid's limits lie this far inside the true ones, which leaves room for rounding.
#define RD_EQ_MARGIN_DB 0.05

typedef struct {
  rd_eq_range gain_db, q, shelf_q;
  double max_boost_db;
  double gain_step_db, q_step, frequency_step; // of a device; 0 where it has none
  bool follows_treble, follows_dips;
} rd_eq_limits;

typedef struct {
  double sample_rate;
  rd_eq_limits limits;
  rd_eq_range band;   // Hz: where filters may lie, and where the error counts
  rd_eq_range free;   // Hz: beyond these the level is held at 0 dB; 0 and infinity for open ends
  bool is_level_free; // whether the wanted curve may be met at any height
  int count;          // of points: a multiple of 4
  // At each point: the square of rd_eq_tangent; the level wanted and the weight of its squared
  // error, which add up to 1 over the band; and the least and the most level allowed.
  float *squares, *wanted, *weights, *floors, *ceilings;
} rd_eq_goal;

// On the axis of a measurement: the part of it that is audible or in its band.
rd_eq_range rd_eq_extent(const rd_measurement *measured);

// `target` is on the axis of the measurement.
rd_eq_goal rd_eq_goal_of(const rd_measurement *measured, rd_curve target, rd_eq_limits limits);

// Gives up the free height. Where no filter may boost, the top of the wanted curve goes to 0 dB.
void rd_eq_fix_level(rd_eq_goal *goal);

static inline double rd_eq_ceiling(const rd_eq_goal *goal, double frequency) {
  bool is_free = frequency > goal->free.low && frequency < goal->free.high;
  return fmin(goal->limits.max_boost_db, is_free ? INFINITY : RD_EQ_STRAY_DB);
}

static inline double rd_eq_floor(const rd_eq_goal *goal, double frequency) {
  return frequency > goal->free.low && frequency < goal->free.high ? -INFINITY : -RD_EQ_STRAY_DB;
}

static inline double rd_eq_most_cancelled(const rd_eq_goal *goal) {
  return fmax(goal->limits.max_boost_db, RD_EQ_LARGE_DB);
}
