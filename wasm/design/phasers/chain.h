// The phaser at rest: its response and its notches.
//
// The digital chain is the bilinear image of an analog one, so both are handled on one axis: Hz for
// the circuit, which is given an infinite rate, and tan(pi f / rate) for the processor.
#pragma once

#include "design/core/core.h"

typedef struct {
  int count;
  const double *frequencies;
  const double *bandwidths; // NULL for order 1
  double rate;              // that the sections run at
  double ratio;             // on both lists
} rd_allpass_chain;

typedef struct {
  rd_allpass_chain chain;
  double depth; // with its polarity
  double feedback;
  bool is_wet_only;
} rd_resting_phaser;

double rd_chain_axis(const rd_allpass_chain *chain, double frequency);
// The phase that section i would have lost at `axis` if it were tuned to `frequency`.
double rd_section_lag(const rd_allpass_chain *chain, int i, double frequency, double axis);
// It rises from 0 at dc, by pi for each order.
double rd_chain_lag(const rd_allpass_chain *chain, double axis);

rd_complex *rd_phaser_response(const rd_resting_phaser *phaser, const double *frequencies,
                               int count);

// Writes the minima of the response that lie between dc and `highest` Hz, and gives their number,
// which is at most that of the sections.
int rd_phaser_notches(const rd_resting_phaser *phaser, double highest, double *notches);
