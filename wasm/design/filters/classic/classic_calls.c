// The public calls that return a transfer function from one of the classic fits.
#include "design/core/arena.h"
#include "design/filters/classic/differentiator.h"
#include "design/filters/classic/impulse_fit.h"
#include "design/filters/classic/invfreq.h"
#include "design/filters/classic/power_fit.h"
#include "design/signal/signal_calls.h"
#include "design/systems/forms/system_calls.h"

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

RD_CALL(fit_power_spectrum) {
  put_fit(NULL, args,
          rd_chebyshev_power_fit(rd_get_numbers(args, "power"), rd_get_numbers(args, "w"),
                                 rd_get_numbers(args, "weights"), rd_get_count(args, "w"),
                                 rd_get_int(args, "nb"), rd_get_int(args, "na")));
}

RD_CALL(fit_impulse_response) {
  static const char *const METHODS[] = {
      [RD_IMPULSE_STEIGLITZ_MCBRIDE] = "steiglitz-mcbride",
      [RD_IMPULSE_PRONY] = "prony",
      [RD_IMPULSE_PADE] = "pade",
      [RD_IMPULSE_KOPEC] = "kopec",
      [RD_IMPULSE_HANKEL] = "hankel",
  };
  rd_impulse_fit_options options = {
      .method = RD_GET_CHOICE(args, "method", METHODS),
      .nb = rd_get_int(args, "nb"),
      .na = rd_get_int(args, "na"),
      .iterations = rd_get_int(args, "iterations"),
      .input = rd_get_numbers(args, "input"),
  };
  const double *samples = rd_get_numbers(args, "samples");
  put_fit(NULL, args, rd_fit_impulse_response(samples, rd_get_count(args, "samples"), &options));
}

RD_CALL(linear_prediction) {
  int order = rd_get_int(args, "order");
  double *reflections = RD_NEW(double, order);
  rd_ratio filter = rd_fit_all_pole(rd_get_numbers(args, "samples"), rd_get_count(args, "samples"),
                                    order, rd_get_warp(args), reflections);
  rd_open_record(NULL);
  put_fit("system", args, filter);
  rd_put_array("reflections", reflections, order);
  rd_close();
}

RD_CALL(differentiator) {
  rd_differentiator_options options = {
      .sample_rate = rd_get_number(args, "sampleRate"),
      .bandwidth = rd_get_number(args, "bandwidth"),
      .order = rd_get_int(args, "order"),
      .integrates = rd_get_flag(args, "integrates"),
  };
  rd_differentiator design = rd_design_differentiator(&options);
  rd_open_record(NULL);
  rd_put_system("system", design.system);
  rd_put_number("delay", design.delay);
  rd_put_number("maxError", design.max_error);
  rd_close();
}
