#include "design/filters/cascade/cascade_moves.h"

#include "common/simd.h"
#include "design/core/arena.h"

// A start is only a linear estimate, so its roots are kept this close, in nepers of the peak / 2.
static const double DEEPEST_START = 1.5;
// A peak is tried at this many places in each bandwidth, and matched this many bandwidths out.
static const double PLACES_PER_WIDTH = 4, WIDTHS_MATCHED = 3;

double *rd_append_section(rd_biquads *cascade, double centre, double damping, int signs) {
  cascade->signs[cascade->count] = signs;
  double *section = RD_SECTION(cascade, cascade->count++);
  section[RD_ZERO_CENTRE] = section[RD_POLE_CENTRE] = centre;
  section[RD_ZERO_DAMPING] = section[RD_POLE_DAMPING] = log(damping);
  return section;
}

// Parting the dampings of a cancelling section gives an even shape, and parting its centres an odd
// one. They are nearly orthogonal, so each is matched on its own.
void rd_append_peak(const rd_fit_grid *grid, const double *errors, double damping,
                    bool allows_asymmetry, rd_biquads *cascade) {
  double best = -1;
  double centre = 1;
  f64x2 amounts = 0;
  f64x2 used = {1, allows_asymmetry};
  int stride = (int)rd_clamp(damping / grid->step / PLACES_PER_WIDTH, 1, grid->inside / 16.0);
  int reach = (int)rd_clamp(WIDTHS_MATCHED * damping / grid->step, 4, grid->inside);
  for (int at = stride / 2; at < grid->inside; at += stride) {
    f64x2 match = 0;
    f64x2 energy = 0;
    double tangent = grid->tangents[at];
    for (int i = rd_max(0, at - reach), end = rd_min(grid->inside, at + reach); i < end; i++) {
      double im = damping * tangent * grid->tangents[i];
      double re = tangent * tangent - grid->tangents[i] * grid->tangents[i];
      f64x2 shapes = (f64x2){im, re} * (grid->scales[i] * im / (re * re + im * im));
      match += shapes * errors[i];
      energy += shapes * shapes;
    }
    f64x2 gains = used * match * match / energy;
    if (!(gains.x + gains.y > best)) continue;
    best = gains.x + gains.y;
    centre = tangent;
    amounts = used * match / energy / (-4 * RD_DB_PER_LOG_POWER);
  }
  double depth = rd_clamp(amounts.x, -DEEPEST_START, DEEPEST_START);
  double shift = rd_clamp(amounts.y, -1, 1) * fmin(damping, 1) / 2;
  double *section = rd_append_section(cascade, log(centre), damping, 0);
  section[RD_ZERO_DAMPING] += depth;
  section[RD_POLE_DAMPING] -= depth;
  section[RD_ZERO_CENTRE] += shift;
  section[RD_POLE_CENTRE] -= shift;
  cascade->cost -= best;
}

void rd_remove_section(rd_biquads *cascade, int rank) {
  int count = cascade->count;
  double *distances = RD_NEW(double, count *count);
  for (int i = 0; i < count * count; i++) {
    distances[i] = rd_quadratic_distance(cascade, i / count, i % count);
  }
  int pair = rd_sort_order(distances, count * count)[rank % (count * count)];
  const double *last = RD_SECTION(cascade, --cascade->count);
  for (int k = 0; k < RD_PER_SECTION; k++) {
    RD_SECTION(cascade, k < RD_POLE_CENTRE ? pair / count : pair % count)[k] = last[k];
  }
  cascade->signs[pair / count] = cascade->signs[count - 1];
}

static void regroup_side(rd_biquads *cascade, int side) {
  double *roots = RD_NEW(double, 2 * cascade->count);
  double **owners = RD_NEW(double *, cascade->count);
  int count = 0;
  for (int i = 0; i < cascade->count; i++) {
    double *quadratic = RD_SECTION(cascade, i) + side;
    double half = exp(quadratic[RD_DAMPING]) / 2;
    if (half < 1 || (side == RD_ZERO_CENTRE && cascade->signs[i])) continue;
    double spread = log(half + sqrt(half * half - 1));
    owners[count / 2] = quadratic;
    roots[count++] = quadratic[RD_CENTRE] - spread;
    roots[count++] = quadratic[RD_CENTRE] + spread;
  }
  const int *order = rd_sort_order(roots, count);
  for (int i = 0; i < count; i += 2) {
    double spread = (roots[order[i + 1]] - roots[order[i]]) / 2;
    owners[i / 2][RD_CENTRE] = roots[order[i]] + spread;
    owners[i / 2][RD_DAMPING] = log(exp(spread) + exp(-spread));
  }
}

void rd_regroup_real_roots(rd_biquads *cascade) {
  regroup_side(cascade, RD_ZERO_CENTRE);
  regroup_side(cascade, RD_POLE_CENTRE);
}
