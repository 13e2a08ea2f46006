// Finds repeated roots. Rounding spreads an m-fold root over a ring of radius error^(1/m), so no
// distance can tell them. But the polynomial of such a ring stays within that error of (x -
// mean)^m.
#include "design/systems/conversions/repeats.h"
#include "design/core/arena.h"
#include "design/systems/forms/roots.h"

#include <float.h>

enum { MAX_MULTIPLICITY = 32 };

// The relative error that rounding `source` leaves in the factor of the `count` nearest roots.
static double factor_noise(rd_roots roots, const int *nearest, int count, rd_complex mean,
                           rd_polynomial source) {
  const double least = 8 * DBL_EPSILON, most = 1e-9, safety = 8;
  if (source.count == 0) return least;
  source = rd_trim_leading(source);
  double size = cabs(mean), noise = 0;
  for (int i = 0; i < source.count; i++)
    noise = noise * size + fabs(source.values[i] / source.values[0]);
  for (int i = 0; i < source.count - 1; i++) {
    noise /= i < count || i >= roots.count ? size : cabs(mean - roots.values[nearest[i]]);
  }
  return rd_clamp(safety * least * noise, least, most);
}

// They are one root if rounding could have split them, or if merging leaves the response as it is.
static bool is_one_root(rd_roots roots, const int *nearest, int count, rd_complex mean,
                        rd_polynomial source, bool is_digital) {
  const double harmless = 1e-11, isolation = 2;
  double radius = 0;
  for (int i = 0; i < count; i++) radius = fmax(radius, cabs(roots.values[nearest[i]] - mean));
  if (count < roots.count && cabs(roots.values[nearest[count]] - mean) <= isolation * radius)
    return false;
  if (radius == 0) return true;

  rd_complex factor[MAX_MULTIPLICITY + 1] = {1}; // of the offsets, in units of the radius
  for (int i = 0; i < count; i++) {
    rd_complex offset = (roots.values[nearest[i]] - mean) / radius;
    for (int k = i + 1; k > 0; k--) factor[k] -= rd_cmul(offset, factor[k - 1]);
  }
  double noise = factor_noise(roots, nearest, count, mean, source);
  for (int k = 2; k <= count; k++) {
    double allowed = noise * pow(cabs(mean) / radius, k) +
                     harmless * pow(fabs(rd_margin(mean, is_digital)) / radius, k);
    if (cabs(factor[k]) > allowed) return false;
  }
  return true;
}

void rd_merge_repeats(rd_roots roots, rd_polynomial source, bool is_digital) {
  rd_mark mark = rd_arena_mark();
  double *distances = RD_NEW(double, roots.count);
  bool *is_merged = RD_NEW(bool, roots.count);
  rd_roots given = {.count = roots.count, .values = RD_COPY(rd_complex, roots.values, roots.count)};
  for (int i = 0; i < roots.count; i++) {
    if (is_merged[i] || cimag(given.values[i]) < 0) continue;
    for (int j = 0; j < roots.count; j++) distances[j] = cabs(given.values[j] - given.values[i]);
    const int *nearest = rd_sort_order(distances, roots.count);
    rd_complex sum = 0, centre = 0;
    int members = 0, above = 0, below = 0;
    for (int count = 1; count <= rd_min(roots.count, MAX_MULTIPLICITY); count++) {
      rd_complex root = given.values[nearest[count - 1]];
      if (is_merged[nearest[count - 1]]) break;
      sum += root - given.values[i];
      above += cimag(root) > 0;
      below += cimag(root) < 0;
      // A group lies wholly above the axis, or is its own mirror image.
      if (count == 1 || (above != count && above != below)) continue;
      rd_complex mean = given.values[i] + sum / count;
      if (above == below) mean = creal(mean);
      if (!is_one_root(given, nearest, count, mean, source, is_digital)) continue;
      members = count;
      centre = mean;
    }
    for (int k = 0; k < members; k++) {
      is_merged[nearest[k]] = true;
      roots.values[nearest[k]] = centre;
      if (cimag(centre) > 0) roots.values[nearest[k] + 1] = conj(centre);
    }
  }
  rd_release(mark);
}
