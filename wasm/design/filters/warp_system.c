#include "design/filters/warp_system.h"
#include "design/core/arena.h"
#include "design/systems/conversions/convert.h"

// Horner's rule in (warp + 1/z) / (1 + warp/z), with the denominators cleared as they arise.
static void warp_polynomial(double *coefficients, int order, double warp) {
  rd_mark mark = rd_arena_mark();
  double *sum = RD_NEW(double, order + 1);
  double *cleared = RD_NEW(double, order + 1);
  sum[0] = coefficients[order];
  cleared[0] = 1;
  for (int done = 1; done <= order; done++) {
    for (int n = done; n >= 0; n--) {
      if (n > 0) cleared[n] += warp * cleared[n - 1];
      sum[n] = warp * sum[n] + (n > 0 ? sum[n - 1] : 0) + coefficients[order - done] * cleared[n];
    }
  }
  for (int n = 0; n <= order; n++) coefficients[n] = sum[n];
  rd_release(mark);
}

const rd_system *rd_warp_system(const rd_system *system, double warp) {
  const rd_system *source = system->kind == RD_TF ? system : rd_convert(system, RD_SOS);
  rd_system *warped = rd_system_new(source->kind, source->sample_rate, source->section_count);
  for (int i = 0; i < source->section_count; i++) {
    rd_polynomial given[] = {rd_trim_trailing(source->sections[i].b),
                             rd_trim_trailing(source->sections[i].a)};
    int order = rd_max(given[0].count, given[1].count) - 1;
    if (order > RD_MAX_ORDER) {
      rd_fail(RD_LIMIT_EXCEEDED,
              "system must have an order of at most %d, but has %d; warpSignal takes an FIR "
              "filter's taps",
              RD_MAX_ORDER, order);
    }
    rd_polynomial parts[2];
    for (int k = 0; k < 2; k++) {
      parts[k] = rd_polynomial_new(source->kind == RD_TF ? order + 1 : 3);
      rd_add_scaled(parts[k].values, 1, given[k].values, given[k].count);
      warp_polynomial(parts[k].values, order, warp);
    }
    double lead = parts[1].values[0];
    if (lead == 0)
      rd_fail(RD_NO_SOLUTION, "a warp of %g takes the pole at %g to infinity", warp, 1 / warp);
    for (int k = 0; k < 2; k++) rd_scale(parts[k].values, 1 / lead, parts[k].count);
    parts[1].values[0] = 1;
    warped->sections[i] = (rd_section){.b = parts[0], .a = parts[1]};
  }
  return rd_convert(warped, system->kind);
}
