// From analog to digital, by the method that the caller chooses.
#pragma once

#include "design/systems/forms/system.h"

typedef enum {
  RD_BILINEAR,
  RD_BACKWARD_DIFFERENCE,
  RD_FORWARD_DIFFERENCE,
  RD_IMPULSE_INVARIANCE,
  RD_ZERO_ORDER_HOLD,
  RD_MATCHED_Z,
  RD_OPTIMAL_ZEROS,
  RD_SAMPLED_RESPONSE,
} rd_discretization_method;

// What becomes of a root at or above half the sample rate.
typedef enum { RD_REFUSE_ALIASES, RD_DROP_ALIASES, RD_KEEP_ALIASES } rd_alias_policy;

// A method passes over the fields of the others, which methods.h explains.
typedef struct {
  double sample_rate;
  rd_discretization_method method;
  rd_alias_policy aliases;
  double prewarp;         // bilinear: Hz, or 0
  double match_frequency; // matched z
  int extra_zeros;        // optimal zeros
  double bandwidth;
  int length; // sampled response
  double taper;
  bool is_bandlimited;
} rd_discretization;

const rd_system *rd_discretize(const rd_system *analog, const rd_discretization *options);
