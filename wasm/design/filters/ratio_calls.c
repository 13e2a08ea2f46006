// The public calls that return a transfer function from one of the classic fits.
#include "design/core/fft.h"
#include "design/filters/hankel.h"
#include "design/filters/invfreq.h"
#include "design/filters/power_fit.h"
#include "design/filters/prediction.h"
#include "design/filters/prony.h"
#include "design/filters/spectrum.h"
#include "design/filters/warp.h"

// Kopec's method inverts a spectrum, whose peaks then need a fine grid.
enum { KOPEC_PADDING = 4, LEAST_KOPEC_SIZE = 1 << 14 };

static void put_fit(const char *key, const rd_value *args, rd_ratio filter) {
  double sample_rate = rd_get_number(args, "sampleRate");
  if (!isfinite(rd_largest(filter.b.values, filter.b.count) +
                rd_largest(filter.a.values, filter.a.count))) {
    rd_fail(RD_NO_SOLUTION, "the coefficients overflow; scale the data or lower the orders");
  }
  if (rd_get_flag(args, "stabilize")) rd_stabilize(filter, sample_rate == 0);
  rd_put_system(key, rd_tf_new(filter.b, filter.a, sample_rate));
}

// With no sampleRate, the filter is analog.
RD_CALL(invfreq) {
  rd_response_points points = {.omegas = rd_get_numbers(args, "w"),
                               .weights = rd_get_numbers(args, "weights")};
  points.response = rd_get_complex(args, "h", &points.count);
  put_fit(
      NULL, args,
      (rd_field(args, "sampleRate") ? rd_invfreqz : rd_invfreqs)(
          points, rd_get_int(args, "nb"), rd_get_int(args, "na"), rd_get_int(args, "iterations")));
}

RD_CALL(fitPowerSpectrum) {
  put_fit(NULL, args,
          rd_chebyshev_power_fit(rd_get_numbers(args, "power"), rd_get_numbers(args, "w"),
                                 rd_get_numbers(args, "weights"), rd_get_count(args, "w"),
                                 rd_get_int(args, "nb"), rd_get_int(args, "na")));
}

RD_CALL(fitImpulseResponse) {
  int count = rd_get_count(args, "samples");
  int nb = rd_get_int(args, "nb");
  int na = rd_get_int(args, "na");
  double *samples = RD_COPY(double, rd_get_numbers(args, "samples"), count);
  double peak = rd_normalize_peak(samples, count);
  rd_ratio filter;
  if (rd_get_is(args, "method", "steiglitz-mcbride")) {
    filter = rd_steiglitz_mcbride(samples, rd_get_numbers(args, "input"), count, nb, na,
                                  rd_get_int(args, "iterations"));
  } else if (rd_get_is(args, "method", "hankel")) {
    filter = rd_hankel_fit(samples, count, nb, na);
  } else if (rd_get_is(args, "method", "kopec")) {
    int size = rd_fft_size(fmax(KOPEC_PADDING * count, LEAST_KOPEC_SIZE));
    filter = rd_kopec(rd_power_spectrum(samples, count, size), size / 2 + 1, nb, na);
  } else {
    filter = rd_prony(samples, rd_get_is(args, "method", "pade") ? nb + na + 1 : count, nb, na);
  }
  rd_scale(filter.b.values, peak, filter.b.count);
  put_fit(NULL, args, filter);
}

RD_CALL(linearPrediction) {
  int count = rd_get_count(args, "samples");
  int order = rd_get_int(args, "order");
  double *samples = RD_COPY(double, rd_get_numbers(args, "samples"), count);
  double peak = rd_normalize_peak(samples, count);
  const double *lags = rd_autocorrelation(samples, count, order, rd_get_warp(args));
  rd_ratio filter = rd_ratio_new(0, order);
  double *reflections = RD_NEW(double, order);
  filter.b.values[0] = peak * sqrt(rd_levinson(lags, order, filter.a.values, reflections));
  rd_open_record(NULL);
  put_fit("system", args, filter);
  rd_put_array("reflections", reflections, order);
  rd_close();
}
