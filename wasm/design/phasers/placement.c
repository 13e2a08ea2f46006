#include "design/phasers/placement.h"

#include "common/model_limits.h"
#include "design/core/arena.h"
#include "design/linalg/solve.h"

#define PHASE_TOLERANCE 1e-9
#define DERIVATIVE_STEP 1e-6
// How far the two first-order sections of a notch start from it, as a ratio.
#define FIRST_STAGGER 1.2
enum { MOST_PLACING_STEPS = 2000 };

// Writes the phase that is missing at each notch, and returns the length of that vector.
static double misfit(const rd_allpass_chain *chain, const double *notches, int count,
                     double *errors) {
  for (int k = 0; k < count; k++)
    errors[k] = (2 * k + 1) * RD_PI - rd_chain_lag(chain, rd_chain_axis(chain, notches[k]));
  return rd_length(errors, count);
}

// A damped Gauss-Newton step on the logarithms of the frequencies. It is the shortest that serves,
// since first-order sections outnumber their notches.
static void step_towards(const rd_allpass_chain *chain, const double *notches, int count,
                         double damping, double *frequencies) {
  rd_matrix slopes = rd_matrix_new(count, chain->count), weights = rd_matrix_new(count, 1);
  for (int k = 0; k < count; k++) {
    double axis = rd_chain_axis(chain, notches[k]);
    for (int i = 0; i < chain->count; i++) {
      double f = chain->frequencies[i], lower = f * (1 - DERIVATIVE_STEP);
      RD_AT(slopes, k, i) =
          (rd_section_lag(chain, i, f, axis) - rd_section_lag(chain, i, lower, axis)) /
          DERIVATIVE_STEP;
    }
  }
  misfit(chain, notches, count, weights.values);
  rd_matrix normal = rd_gram(slopes);
  rd_add_diagonal(normal, damping);
  bool is_solved = rd_solve(normal, weights);
  rd_matrix step = rd_product(rd_transpose(slopes), weights);
  for (int i = 0; i < chain->count; i++) {
    double moved = chain->frequencies[i] * exp(is_solved ? rd_clamp(step.values[i], -1, 1) : 0);
    frequencies[i] = rd_clamp(moved, 0.01, fmin(RD_HIGHEST_PHASER_SECTION * chain->rate, 1e6));
  }
}

// Half the distance to the nearest other notch, or to the edge of the band.
static double *bandwidths_for(const double *notches, int count, double rate) {
  double *bandwidths = RD_NEW(double, count);
  for (int k = 0; k < count; k++) {
    double below = k > 0 ? notches[k - 1] : 0, above = k + 1 < count ? notches[k + 1] : rate / 2;
    bandwidths[k] = fmax(fmin(notches[k] - below, above - notches[k]) / 2, 0.01);
  }
  return bandwidths;
}

rd_allpass_chain rd_place_notches(const double *notches, int count, int order,
                                  const double *bandwidths, double rate) {
  double *frequencies = RD_NEW(double, 2 * count), *moved = RD_NEW(double, 2 * count);
  rd_allpass_chain chain = {.count = order == 1 ? 2 * count : count,
                            .frequencies = frequencies,
                            .bandwidths = bandwidths,
                            .rate = rate,
                            .ratio = 1};
  if (order == 2 && !chain.bandwidths)
    chain.bandwidths = bandwidths_for(notches, count, chain.rate);
  for (int i = 0; i < chain.count; i++) {
    double stagger = i % 2 ? FIRST_STAGGER : 1 / FIRST_STAGGER;
    double first = order == 1 ? notches[i / 2] * stagger : notches[i];
    frequencies[i] = fmin(first, RD_HIGHEST_PHASER_SECTION * chain.rate);
  }

  rd_allpass_chain trial = chain;
  trial.frequencies = moved;
  double *errors = RD_NEW(double, count);
  double error = misfit(&chain, notches, count, errors), damping = 1;
  for (int i = 0; i < MOST_PLACING_STEPS && error > PHASE_TOLERANCE && damping < 1e12; i++) {
    rd_mark mark = rd_arena_mark();
    step_towards(&chain, notches, count, damping, moved);
    rd_release(mark);
    double trial_error = misfit(&trial, notches, count, errors);
    damping *= trial_error < error ? 0.3 : 4;
    if (!(trial_error < error)) continue;
    error = trial_error;
    rd_swap(frequencies, moved, chain.count);
  }
  if (!(error <= PHASE_TOLERANCE)) {
    misfit(&chain, notches, count, errors);
    int worst = 0;
    for (int k = 1; k < count; k++) worst = fabs(errors[k]) > fabs(errors[worst]) ? k : worst;
    rd_fail(RD_NO_SOLUTION, "notches[%d], %g Hz, is too near another notch or the band's edge %s",
            worst, notches[worst],
            order == 1 ? "for first-order sections; use order 2" : "for these bandwidths");
  }

  return chain;
}

// Traunmueller's Bark scale is linear in f / (f + BARK_CORNER).
#define BARK_CORNER 1960

double *rd_space_notches(int count, double low, double high, rd_notch_spacing spacing) {
  double *notches = RD_NEW(double, count);
  for (int k = 0; k < count; k++) {
    double along = count > 1 ? k / (count - 1.0) : 0.5;
    double toward_low = (1 - along) / (low + BARK_CORNER),
           toward_high = along / (high + BARK_CORNER);
    notches[k] = spacing == RD_BARK_SPACING
                     ? (toward_low * low + toward_high * high) / (toward_low + toward_high)
                     : low * pow(high / low, along);
  }
  return notches;
}
