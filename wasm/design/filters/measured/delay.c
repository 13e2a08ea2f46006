#include "design/filters/measured/delay.h"

#include "design/core/arena.h"
#include "design/linalg/vector.h"
#include "design/signal/spectrum.h"

// Each pass takes the weighted median of the group delay that the last one left. On a log grid a
// long delay turns the phase by more than pi between the highest points, so the first pass counts
// close neighbours most, and only the last gives every hertz the same say.
static const double SPACING_POWERS[] = {-0.5, 0, 0.5, 1};
enum { PASSES = RD_LENGTH_OF(SPACING_POWERS), MOST_STEPS = 8192 };

static double phase_step(const double *omegas, const double *phases, int i, double delay) {
  return rd_wrap_phase(phases[i] - phases[i - 1] + delay * (omegas[i] - omegas[i - 1]));
}

double rd_remove_delay(const double *omegas, double *phases, int count) {
  int stride = (count - 2) / MOST_STEPS + 1;
  int steps = (count - 1) / stride;
  double *delays = RD_NEW(double, steps);
  double *weights = RD_NEW(double, steps);
  double delay = 0;
  for (int pass = 0; pass < PASSES; pass++) {
    double half = 0;
    for (int k = 0; k < steps; k++) {
      int i = (k + 1) * stride;
      double spacing = omegas[i] - omegas[i - 1];
      delays[k] = -phase_step(omegas, phases, i, delay) / spacing;
      weights[k] = pow(spacing, SPACING_POWERS[pass]);
      half += weights[k] / 2;
    }
    const int *order = rd_sort_order(delays, steps);
    int median = 0;
    for (; median < steps - 1 && half > weights[order[median]]; median++)
      half -= weights[order[median]];
    delay += delays[order[median]];
  }
  for (int i = count - 1; i > 0; i--) phases[i] = phase_step(omegas, phases, i, delay);
  phases[0] += delay * omegas[0];
  for (int i = 1; i < count; i++) phases[i] += phases[i - 1];
  return delay;
}
