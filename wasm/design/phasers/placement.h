// Where notches should lie, and the sections that put them there.
#pragma once

#include "design/phasers/chain.h"

// Sections of `order` 1 or 2 whose notches, in the normal mode, are the rising `notches`. NULL
// `bandwidths` are chosen. Fails with NO_SOLUTION where notches are too close for such sections.
rd_allpass_chain rd_place_notches(const double *notches, int count, int order,
                                  const double *bandwidths, double rate);

typedef enum { RD_EXPONENTIAL_SPACING, RD_BARK_SPACING } rd_notch_spacing;

// From `low` to `high` Hz, both included; a single one lies halfway.
double *rd_space_notches(int count, double low, double high, rd_notch_spacing spacing);
