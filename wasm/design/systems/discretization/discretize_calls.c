#include "design/core/core_calls.h"
#include "design/systems/discretization/discretize.h"
#include "design/systems/forms/system_calls.h"

static const char *const METHODS[] = {
    [RD_BILINEAR] = "bilinear",          [RD_BACKWARD_DIFFERENCE] = "backward",
    [RD_FORWARD_DIFFERENCE] = "forward", [RD_IMPULSE_INVARIANCE] = "impulse",
    [RD_ZERO_ORDER_HOLD] = "zoh",        [RD_MATCHED_Z] = "matched",
    [RD_OPTIMAL_ZEROS] = "optimal",      [RD_SAMPLED_RESPONSE] = "sampled",
};

static const char *const ALIAS_POLICIES[] = {
    [RD_REFUSE_ALIASES] = "error", [RD_DROP_ALIASES] = "drop", [RD_KEEP_ALIASES] = "alias"};

RD_CALL(discretize) {
  double sample_rate = rd_get_number(args, "sampleRate");
  rd_discretization options = {
      .sample_rate = sample_rate,
      .method = RD_GET_CHOICE(args, "method", METHODS),
      .aliases = RD_GET_CHOICE(args, "aboveNyquist", ALIAS_POLICIES),
      .prewarp = rd_get_number(args, "prewarp"),
      .match_frequency = rd_get_number_or(args, "matchFrequency", -1),
      .extra_zeros = rd_get_int(args, "extraZeros"),
      .bandwidth = rd_get_number_or(args, "bandwidth", sample_rate / 2),
      .length = rd_get_int(args, "length"),
      .taper = rd_get_number_or(args, "taper", 0.5),
      .is_bandlimited = rd_get_flag(args, "antialias"),
  };
  rd_put_system(NULL, rd_discretize(rd_get_system(args, "system"), &options));
}
