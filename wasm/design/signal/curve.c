#include "design/signal/curve.h"
#include "design/core/arena.h"

// The index of the point at the left of the segment that holds x, or of the nearest segment.
static int segment_of(rd_curve curve, double x) {
  int low = 0;
  for (int high = curve.count - 1; high - low > 1;) {
    int middle = (low + high) / 2;
    if (curve.x[middle] <= x)
      low = middle;
    else
      high = middle;
  }
  return low;
}

static double on_segment(rd_curve curve, int i, double x) {
  double share = rd_clamp((x - curve.x[i]) / (curve.x[i + 1] - curve.x[i]), 0, 1);
  return curve.y[i] + share * (curve.y[i + 1] - curve.y[i]);
}

double rd_curve_at(rd_curve curve, double x) {
  return on_segment(curve, segment_of(curve, x), x);
}

double rd_curve_mean(rd_curve curve, double low, double high) {
  int i = segment_of(curve, low);
  double x = low;
  double y = on_segment(curve, i, low);
  double area = 0;
  for (; i + 2 < curve.count && curve.x[i + 1] < high; i++) {
    area += (y + curve.y[i + 1]) * (curve.x[i + 1] - x);
    x = curve.x[i + 1];
    y = curve.y[i + 1];
  }
  area += (y + on_segment(curve, i, high)) * (high - x);
  return high > low ? area / (2 * (high - low)) : y;
}

// The integral of the power over the part of segment i that lies from `low` to `high`.
static double power_area(rd_curve levels, int i, double low, double high) {
  low = fmax(low, levels.x[i]);
  high = fmin(high, levels.x[i + 1]);
  double start = on_segment(levels, i, low) / RD_DB_PER_LOG_POWER;
  double rise = on_segment(levels, i, high) / RD_DB_PER_LOG_POWER - start;
  return (high - low) * exp(start) * (rise == 0 ? 1 : expm1(rise) / rise);
}

// Differences of a running sum would lose a quiet band after a loud one, so the areas of whole
// segments are kept in a tree of partial sums.
double *rd_smooth_power(rd_curve levels, double width) {
  double *smoothed = RD_NEW(double, levels.count);
  int segments = levels.count - 1;
  double *sums = RD_NEW(double, 2 * segments);
  for (int i = 0; i < segments; i++)
    sums[segments + i] = power_area(levels, i, -INFINITY, INFINITY);
  for (int i = segments - 1; i > 0; i--) sums[i] = sums[2 * i] + sums[2 * i + 1];
  for (int i = 0; i < levels.count; i++) {
    double low = fmax(levels.x[i] - width / 2, levels.x[0]);
    double high = fmin(levels.x[i] + width / 2, levels.x[segments]);
    int first = segment_of(levels, low);
    int last = segment_of(levels, high);
    double area = power_area(levels, first, low, high);
    if (last > first) area += power_area(levels, last, low, high);
    for (int left = segments + first + 1, right = segments + last; left < right;
         left /= 2, right /= 2) {
      if (left % 2) area += sums[left++];
      if (right % 2) area += sums[--right];
    }
    smoothed[i] = high > low ? RD_DB_PER_LOG_POWER * log(area / (high - low)) : levels.y[i];
  }
  return smoothed;
}

double *rd_smooth_octaves(const double *frequencies, const double *levels, int count,
                          double octaves) {
  double *smoothed = RD_COPY(double, levels, count);
  // A point at dc has no neighbours on a log axis.
  int first = frequencies[0] == 0;
  rd_curve curve = {.count = count - first, .x = RD_NEW(double, count), .y = smoothed + first};
  for (int i = 0; i < curve.count; i++) curve.x[i] = log2(frequencies[first + i]);
  if (curve.count > 1) rd_swap(curve.y, rd_smooth_power(curve, octaves), curve.count);
  return smoothed;
}

// The second derivatives at the points. Not-a-knot makes them one straight line over the first two
// segments and over the last two, which eliminates both ends from the tridiagonal system.
static double *spline_curvatures(rd_curve points) {
  int last = points.count - 1;
  const double *x = points.x;
  const double *y = points.y;
  double *curvatures = RD_NEW(double, points.count);
  double *coupling = RD_NEW(double, points.count);
  if (last < 2) return curvatures;
  // Three points give a parabola.
  double head = last > 2 ? (x[1] - x[0]) / (x[2] - x[1]) : 0;
  double tail = last > 2 ? (x[last] - x[last - 1]) / (x[last - 1] - x[last - 2]) : 0;
  for (int i = 1; i < last; i++) {
    double before = x[i] - x[i - 1];
    double after = x[i + 1] - x[i];
    double right = 6 * ((y[i + 1] - y[i]) / after - (y[i] - y[i - 1]) / before);
    double diagonal = 2 * (before + after) + (i == 1 ? before * (1 + head) : 0) +
                      (i == last - 1 ? after * (1 + tail) : 0);
    double lower = before - (i == last - 1 ? after * tail : 0);
    double upper = after - (i == 1 ? before * head : 0);
    diagonal -= lower * coupling[i - 1];
    coupling[i] = upper / diagonal;
    curvatures[i] = (right - lower * curvatures[i - 1]) / diagonal;
  }
  for (int i = last - 2; i > 0; i--) curvatures[i] -= coupling[i] * curvatures[i + 1];
  curvatures[0] = curvatures[1] + head * (curvatures[1] - curvatures[2]);
  curvatures[last] = curvatures[last - 1] + tail * (curvatures[last - 1] - curvatures[last - 2]);
  return curvatures;
}

double *rd_spline(rd_curve points, const double *places, int count) {
  double *values = RD_NEW(double, count);
  const double *curvatures = spline_curvatures(points);
  for (int k = 0; k < count; k++) {
    int i = segment_of(points, places[k]);
    double left = places[k] - points.x[i];
    double right = points.x[i + 1] - places[k];
    double width = left + right;
    double bend = curvatures[i] * (width + right) + curvatures[i + 1] * (width + left);
    values[k] = on_segment(points, i, places[k]) - left * right * bend / (6 * width);
  }
  return values;
}
