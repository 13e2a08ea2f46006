#include "design/phasers/chain.h"

#include "common/model_limits.h"
#include "design/core/arena.h"

// Of the logarithm of the axis: every notch lies within it.
#define SEARCH_RANGE 60
enum { BISECTIONS = 64 };

double rd_chain_axis(const rd_allpass_chain *chain, double frequency) {
  return isinf(chain->rate) ? frequency : tan(RD_PI * frequency / chain->rate);
}

double rd_section_lag(const rd_allpass_chain *chain, int i, double frequency, double axis) {
  double highest = RD_HIGHEST_PHASER_SECTION * chain->rate;
  double im = rd_chain_axis(chain, fmin(frequency * chain->ratio, highest));
  if (!chain->bandwidths) return 2 * atan2(axis, im);
  double re = fmin(chain->bandwidths[i] * chain->ratio, highest) / 2;
  if (!isinf(chain->rate)) {
    // The image of the pole exp(-2 re + 2 j im) is -tanh(re - j im).
    double damping = tanh(RD_PI * re / chain->rate), product = damping * im;
    re = damping * (1 + im * im) / (1 + product * product);
    im *= (1 - damping * damping) / (1 + product * product);
  }
  return 2 * (atan2(axis - im, re) + atan2(axis + im, re));
}

double rd_chain_lag(const rd_allpass_chain *chain, double axis) {
  double lag = 0;
  for (int i = 0; i < chain->count; i++)
    lag += rd_section_lag(chain, i, chain->frequencies[i], axis);
  return lag;
}

// The whole phaser where its chain has lost `lag`. Each first-order section inverts at dc.
static rd_complex mixed(const rd_resting_phaser *phaser, double lag) {
  double sign = !phaser->chain.bandwidths && phaser->chain.count % 2 ? -1 : 1;
  rd_complex allpass = sign * rd_cmplx(cos(lag), -sin(lag));
  rd_complex wet = allpass / (1 - phaser->feedback * allpass);
  return phaser->is_wet_only ? wet : (1 + phaser->depth * wet) / (1 + fabs(phaser->depth));
}

rd_complex *rd_phaser_response(const rd_resting_phaser *phaser, const double *frequencies,
                               int count) {
  const rd_allpass_chain *chain = &phaser->chain;
  rd_complex *response = RD_NEW(rd_complex, count);
  for (int i = 0; i < count; i++)
    response[i] = mixed(phaser, rd_chain_lag(chain, rd_chain_axis(chain, frequencies[i])));
  return response;
}

static double frequency_of_lag(const rd_allpass_chain *chain, double lag) {
  double low = -SEARCH_RANGE, high = SEARCH_RANGE;
  for (int i = 0; i < BISECTIONS; i++) {
    double middle = (low + high) / 2;
    *(rd_chain_lag(chain, exp(middle)) < lag ? &low : &high) = middle;
  }
  return isinf(chain->rate) ? exp(low) : atan(exp(low)) * chain->rate / RD_PI;
}

// The response runs round a circle centred on the real axis, so the level is least at every odd or
// at every even multiple of pi.
int rd_phaser_notches(const rd_resting_phaser *phaser, double highest, double *notches) {
  const rd_allpass_chain *chain = &phaser->chain;
  int order = chain->bandwidths ? 2 * chain->count : chain->count, count = 0;
  double even = rd_norm(mixed(phaser, 0)), odd = rd_norm(mixed(phaser, RD_PI));
  bool is_flat = fabs(even - odd) <= 1e-12 * even;
  for (int k = odd < even ? 1 : 2; k < order && !is_flat; k += 2) {
    notches[count] = frequency_of_lag(chain, k * RD_PI);
    if (notches[count] < highest) count++;
  }
  return count;
}
