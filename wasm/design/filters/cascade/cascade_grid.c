#include "design/core/arena.h"
#include "design/filters/cascade/cascade.h"

// Guard points spread out from each edge of the band, each gap this much wider than the last.
static const double GUARD_GROWTH = 0.35;
enum { MOST_GUARDS = 64 };
// How far roots may lie outside the band, in the log of the tangent; and their absolute limits.
static const double REACH = 5, LOWEST_ROOT = -13, HIGHEST_ROOT = 9;
// Outside the band the level may rise or fall this far from the edge's, and may also go on falling
// as it did over the last stretch inside. So a fit can roll off as the measurement does, but
// cannot hide a boost where nothing was measured.
static const double GUARD_RISE_DB = 6, GUARD_FALL_DB = 12, GUARD_ABOVE_PEAK_DB = 3;
static const double EDGE_STRETCH = 0.25, SLOPE_ALLOWANCE = 2;
static const double GUARD_WEIGHT = 0.01;
// The least damping, in grid steps: a narrower resonance could hide between two points.
static const double NARROWEST_POLE = 0.5, NARROWEST_ZERO = 0.1;

// The gap between points, at any log of the tangent.
static double step_at(const rd_fit_grid *grid, double place) {
  return grid->step + GUARD_GROWTH * fabs(place - rd_clamp(place, grid->low, grid->high));
}

// The log of the frequency at a fractional index into the band.
static double place_at(const rd_fit_grid *grid, double index) {
  return log(2 * atan(exp(grid->low + rd_clamp(index, 0, grid->inside - 1) * grid->step)));
}

void rd_confine_quadratic(const rd_fit_grid *grid, double *quadratic, bool is_zero) {
  double lowest = fmax(grid->low - REACH, LOWEST_ROOT);
  double highest = fmin(grid->high + REACH, HIGHEST_ROOT);
  double centre = quadratic[RD_CENTRE] = rd_clamp(quadratic[RD_CENTRE], lowest, highest);
  double least = log((is_zero ? NARROWEST_ZERO : NARROWEST_POLE) * step_at(grid, centre));
  // Real roots lie a factor of about `damping` to either side of the centre.
  double most = fmin(centre - lowest, highest - centre) + M_LN2;
  quadratic[RD_DAMPING] = rd_clamp(quadratic[RD_DAMPING], fmin(least, most), most);
}

// `outward` is -1 below the band and 1 above it.
static void add_guards(rd_fit_grid *grid, const rd_measurement *measured, int outward,
                       double peak) {
  double edge = outward < 0 ? grid->low : grid->high;
  double level = grid->lowest[outward < 0 ? 0 : grid->inside - 1];
  double stretch = fmin(EDGE_STRETCH, measured->high - measured->low);
  double inner = outward < 0 ? measured->low + stretch : measured->high - stretch;
  double inner_level = rd_curve_at(measured->level, inner);
  double fall = SLOPE_ALLOWANCE * fmax(0, inner_level - level) / stretch;
  double distance = 0;
  for (int added = 0; added % 2 || (distance < REACH && added < MOST_GUARDS); added++) {
    distance += step_at(grid, edge + outward * distance);
    int i = grid->count++;
    grid->tangents[i] = exp(edge + outward * distance);
    grid->lowest[i] = level - GUARD_FALL_DB - fall * distance;
    grid->highest[i] = fmin(fmax(level, inner_level) + GUARD_RISE_DB, peak + GUARD_ABOVE_PEAK_DB);
    grid->scales[i] = sqrt(GUARD_WEIGHT);
  }
}

rd_fit_grid rd_fit_grid_new(const rd_measurement *measured, int inside) {
  rd_fit_grid grid = {
      .inside = inside,
      .count = inside,
      .low = log(tan(exp(measured->low) / 2)),
      .high = log(tan(exp(measured->high) / 2)),

      .first_free = measured->has_phase ? RD_FIT_OFFSET : RD_FIT_GAIN,
  };
  double **columns[] = {&grid.tangents, &grid.omegas, &grid.lowest,
                        &grid.highest,  &grid.phases, &grid.scales};
  for (int i = 0; i < RD_LENGTH_OF(columns); i++) {
    *columns[i] = RD_NEW(double, inside + 2 * MOST_GUARDS);
  }
  grid.step = (grid.high - grid.low) / (inside - 1);
  double peak = -INFINITY;
  for (int i = 0; i < inside; i++) {
    // Means over each point's cell keep detail that is finer than the grid from aliasing.
    double from = place_at(&grid, i - 0.5);
    double to = place_at(&grid, i + 0.5);
    grid.omegas[i] = exp(place_at(&grid, i));
    grid.scales[i] = sqrt(rd_curve_mean(measured->weight, from, to) * (to - from));
    if (i == 0) to = from;
    if (i == inside - 1) from = to;
    grid.tangents[i] = tan(grid.omegas[i] / 2);
    grid.lowest[i] = grid.highest[i] = rd_curve_mean(measured->level, from, to);
    if (measured->has_phase) grid.phases[i] = rd_curve_mean(measured->phase, from, to);

    peak = fmax(peak, grid.highest[i]);
  }
  rd_scale(grid.scales, 1 / rd_length(grid.scales, inside), inside);
  add_guards(&grid, measured, -1, peak);
  add_guards(&grid, measured, 1, peak);
  grid.errors = grid.count + (measured->has_phase ? inside : 0);
  return grid;
}
