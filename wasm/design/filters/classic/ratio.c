#include "design/filters/classic/ratio.h"
#include "design/core/arena.h"
#include "design/systems/analysis/impulse.h"

// A pole on the boundary has no mirror image, so it is moved inside by this share of its size.
static const double STABILITY_MARGIN = 1e-9;
static const double MAX_ENTRIES = 3e7;
static const double MAX_OPERATIONS = 2e10;

rd_ratio rd_ratio_new(int nb, int na) {
  rd_ratio filter = {.b = rd_polynomial_new(nb + 1), .a = rd_polynomial_new(na + 1)};
  filter.a.values[0] = 1;
  return filter;
}

double *rd_ratio_filter(rd_ratio filter, const double *input, int count) {
  double *output = input ? RD_COPY(double, input, count) : RD_NEW(double, count);
  if (!input) output[0] = 1;
  rd_filter_section(filter, output, count);
  return output;
}

bool rd_stabilize(rd_ratio filter, bool is_analog) {
  rd_mark mark = rd_arena_mark();
  rd_roots poles = rd_polynomial_roots(filter.a);
  bool moved = false;
  for (int i = 0; i < poles.count; i++) {
    rd_complex pole = poles.values[i];
    double radius = cabs(pole);
    if (is_analog ? creal(pole) < 0 : radius < 1) continue;
    moved = true;
    if (is_analog) {
      poles.values[i] = rd_cmplx(-creal(pole) - STABILITY_MARGIN * radius, cimag(pole));
    } else {
      poles.values[i] = pole * ((1 - STABILITY_MARGIN) / (radius * radius));
      rd_scale(filter.b.values, 1 / radius, filter.b.count);
    }
  }
  if (moved) {
    rd_polynomial stable = rd_polynomial_with_roots(poles);
    for (int k = 0; k < stable.count; k++) filter.a.values[k] = stable.values[k];
  }
  rd_release(mark);
  return moved;
}

void rd_check_fit_size(double equations, int unknowns, int passes) {
  double allowed = fmin(MAX_ENTRIES, MAX_OPERATIONS / unknowns / passes) / unknowns;
  if (equations <= allowed) return;
  rd_fail(RD_LIMIT_EXCEEDED,
          "the data give %g equations, but %d coefficients and %d iterations allow at most %g; "
          "use less data, lower orders or fewer iterations",
          equations, unknowns, passes - 1, floor(allowed));
}
