#include "design/filters/classic/power_fit.h"
#include "design/signal/prediction.h"
#include "design/signal/spectrum.h"

// A null would own the whole inverse spectrum, so it is filled to this share of the mean power.
static const double NULL_FLOOR = 1e-10;

rd_ratio rd_kopec(const double *power, int bins, int nb, int na) {
  rd_ratio filter = rd_ratio_new(nb, na);
  double left =
      rd_levinson(rd_power_autocorrelation(power, bins, na, 0), na, filter.a.values, NULL);
  if (!(left > 0)) return filter;
  double *inverse = rd_power_spectrum(filter.a.values, na + 1, 2 * (bins - 1));
  for (int k = 0; k < bins; k++) inverse[k] = 1 / (inverse[k] * power[k] / left + NULL_FLOOR);
  rd_levinson(rd_power_autocorrelation(inverse, bins, nb, 0), nb, filter.b.values, NULL);
  // The numerator gets the energy of the spectrum that it stands for.
  rd_scale(filter.b.values, sqrt(left) / rd_length(filter.b.values, nb + 1), nb + 1);
  return filter;
}
