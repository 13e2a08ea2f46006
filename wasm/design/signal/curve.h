// Curves through measured points. `x` rises strictly, and there are at least two points.
#pragma once

#include "design/linalg/vector.h"

// Decibels of power for each unit of its natural log.
#define RD_DB_PER_LOG_POWER 4.34294481903251827651

// Straight between the points, and level beyond the first and the last.
typedef struct {
  int count;
  double *x, *y;
} rd_curve;

double rd_curve_at(rd_curve curve, double x);

// The mean from `low` to `high`. It takes a time proportional to the points between them.
double rd_curve_mean(rd_curve curve, double low, double high);

// For a curve of decibels: the level of the mean power within width / 2 of each point.
double *rd_smooth_power(rd_curve levels, double width);
// The same on a log axis, for levels at rising frequencies.
double *rd_smooth_octaves(const double *frequencies, const double *levels, int count,
                          double octaves);

// The not-a-knot cubic spline through the points, at `count` places within their range.
double *rd_spline(rd_curve points, const double *places, int count);
