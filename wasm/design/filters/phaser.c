// The phaser at rest: its response, its notches, and the sections that give wanted notches.
//
// The digital chain is the bilinear image of an analog one, so both are handled on one axis: Hz for
// the circuit, which is given an infinite rate, and tan(pi f / rate) for the processor.
#include "design/linalg/solve.h"

// Sections stop at this share of the rate, as in wasm/dsp/phaser/lattice.c.
#define HIGHEST_FREQUENCY 0.49
// Of the logarithm of the axis: every notch lies within it.
#define SEARCH_RANGE 60
#define PHASE_TOLERANCE 1e-9
#define DERIVATIVE_STEP 1e-6
// How far the two first-order sections of a notch start from it, as a ratio.
#define FIRST_STAGGER 1.2
enum { BISECTIONS = 64, MOST_PLACING_STEPS = 2000 };

typedef struct {
  int count;
  double *frequencies;
  const double *bandwidths; // NULL for order 1
  double rate, ratio;       // the ratio multiplies both lists
} chain;

static chain get_chain(const rd_value *args) {
  int count = rd_get_count(args, "frequencies");
  return (chain){count, RD_COPY(double, rd_get_numbers(args, "frequencies"), count),
                 rd_get_numbers(args, "bandwidths"), rd_get_number(args, "runningRate"),
                 pow(2, rd_get_number(args, "position"))};
}

static double to_axis(const chain *c, double frequency) {
  return isinf(c->rate) ? frequency : tan(RD_PI * frequency / c->rate);
}

// The phase that section i would have lost at `axis` if it were tuned to `frequency`.
static double section_lag(const chain *c, int i, double frequency, double axis) {
  double highest = HIGHEST_FREQUENCY * c->rate;
  double im = to_axis(c, fmin(frequency * c->ratio, highest));
  if (!c->bandwidths) return 2 * atan2(axis, im);
  double re = fmin(c->bandwidths[i] * c->ratio, highest) / 2;
  if (!isinf(c->rate)) {
    // The image of the pole exp(-2 re + 2 j im) is -tanh(re - j im).
    double damping = tanh(RD_PI * re / c->rate), product = damping * im;
    re = damping * (1 + im * im) / (1 + product * product);
    im *= (1 - damping * damping) / (1 + product * product);
  }
  return 2 * (atan2(axis - im, re) + atan2(axis + im, re));
}

// It rises from 0 at dc, by pi for each order.
static double chain_lag(const chain *c, double axis) {
  double lag = 0;
  for (int i = 0; i < c->count; i++) lag += section_lag(c, i, c->frequencies[i], axis);
  return lag;
}

// The whole phaser where its chain has lost `lag`. Each first-order section inverts at dc.
static rd_complex mixed(const rd_value *args, const chain *c, double lag) {
  double sign = !c->bandwidths && c->count % 2 ? -1 : 1;
  rd_complex allpass = sign * rd_cmplx(cos(lag), -sin(lag));
  rd_complex wet = allpass / (1 - rd_get_number(args, "feedback") * allpass);
  double depth = rd_get_number(args, "depth") * rd_get_number(args, "polarity");
  return rd_get_flag(args, "wetOnly") ? wet : (1 + depth * wet) / (1 + fabs(depth));
}

RD_CALL(phaser_response) {
  chain c = get_chain(args);
  int count = rd_get_count(args, "at");
  const double *at = rd_get_numbers(args, "at");
  rd_complex *response = RD_NEW(rd_complex, count);
  for (int i = 0; i < count; i++) response[i] = mixed(args, &c, chain_lag(&c, to_axis(&c, at[i])));
  rd_put_complex_vector(NULL, response, count);
}

static double frequency_of_lag(const chain *c, double lag) {
  double low = -SEARCH_RANGE, high = SEARCH_RANGE;
  for (int i = 0; i < BISECTIONS; i++) {
    double middle = (low + high) / 2;
    *(chain_lag(c, exp(middle)) < lag ? &low : &high) = middle;
  }
  return isinf(c->rate) ? exp(low) : atan(exp(low)) * c->rate / RD_PI;
}

// The response runs round a circle centred on the real axis, so the level is least at every odd or
// at every even multiple of pi.
RD_CALL(phaser_notches) {
  chain c = get_chain(args);
  int order = c.bandwidths ? 2 * c.count : c.count, count = 0;
  double even = rd_norm(mixed(args, &c, 0)), odd = rd_norm(mixed(args, &c, RD_PI));
  bool is_flat = fabs(even - odd) <= 1e-12 * even;
  double *notches = RD_NEW(double, order);
  for (int k = odd < even ? 1 : 2; k < order && !is_flat; k += 2) {
    notches[count] = frequency_of_lag(&c, k * RD_PI);
    if (notches[count] < rd_get_number(args, "nyquist")) count++;
  }
  rd_put_array(NULL, notches, count);
}

// Writes the phase that is missing at each notch, and returns the length of that vector.
static double misfit(const chain *c, const double *notches, int count, double *errors) {
  for (int k = 0; k < count; k++)
    errors[k] = (2 * k + 1) * RD_PI - chain_lag(c, to_axis(c, notches[k]));
  return rd_length(errors, count);
}

// A damped Gauss-Newton step on the logarithms of the frequencies. It is the shortest that serves,
// since first-order sections outnumber their notches.
static void step_towards(const chain *c, const double *notches, int count, double damping,
                         double *frequencies) {
  rd_matrix slopes = rd_matrix_new(count, c->count), weights = rd_matrix_new(count, 1);
  for (int k = 0; k < count; k++) {
    double axis = to_axis(c, notches[k]);
    for (int i = 0; i < c->count; i++) {
      double f = c->frequencies[i], lower = f * (1 - DERIVATIVE_STEP);
      RD_AT(slopes, k, i) =
          (section_lag(c, i, f, axis) - section_lag(c, i, lower, axis)) / DERIVATIVE_STEP;
    }
  }
  misfit(c, notches, count, weights.values);
  rd_matrix normal = rd_gram(slopes);
  rd_add_diagonal(normal, damping);
  bool is_solved = rd_solve(normal, weights);
  rd_matrix step = rd_product(rd_transpose(slopes), weights);
  for (int i = 0; i < c->count; i++) {
    double moved = c->frequencies[i] * exp(is_solved ? rd_clamp(step.values[i], -1, 1) : 0);
    frequencies[i] = rd_clamp(moved, 0.01, fmin(HIGHEST_FREQUENCY * c->rate, 1e6));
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

RD_CALL(place_notches) {
  int count = rd_get_count(args, "notches"), order = rd_get_int(args, "order");
  const double *notches = rd_get_numbers(args, "notches");
  chain c = {order == 1 ? 2 * count : count, RD_NEW(double, 2 * count),
             rd_get_numbers(args, "bandwidths"), rd_get_number(args, "runningRate"), 1};
  if (order == 2 && !c.bandwidths) c.bandwidths = bandwidths_for(notches, count, c.rate);
  for (int i = 0; i < c.count; i++) {
    double stagger = i % 2 ? FIRST_STAGGER : 1 / FIRST_STAGGER;
    double first = order == 1 ? notches[i / 2] * stagger : notches[i];
    c.frequencies[i] = fmin(first, HIGHEST_FREQUENCY * c.rate);
  }

  chain trial = c;
  trial.frequencies = RD_NEW(double, c.count);
  double *errors = RD_NEW(double, count);
  double error = misfit(&c, notches, count, errors), damping = 1;
  for (int i = 0; i < MOST_PLACING_STEPS && error > PHASE_TOLERANCE && damping < 1e12; i++) {
    rd_mark mark = rd_arena_mark();
    step_towards(&c, notches, count, damping, trial.frequencies);
    rd_release(mark);
    double trial_error = misfit(&trial, notches, count, errors);
    damping *= trial_error < error ? 0.3 : 4;
    if (!(trial_error < error)) continue;
    error = trial_error;
    rd_swap(c.frequencies, trial.frequencies, c.count);
  }
  if (!(error <= PHASE_TOLERANCE)) {
    misfit(&c, notches, count, errors);
    int worst = 0;
    for (int k = 1; k < count; k++) worst = fabs(errors[k]) > fabs(errors[worst]) ? k : worst;
    rd_fail(RD_NO_SOLUTION, "notches[%d], %g Hz, is too near another notch or the band's edge %s",
            worst, notches[worst],
            order == 1 ? "for first-order sections; use order 2" : "for these bandwidths");
  }

  rd_open_record(NULL);
  rd_put_number("order", order);
  rd_put_array("frequencies", c.frequencies, c.count);
  if (c.bandwidths) rd_put_array("bandwidths", c.bandwidths, count);
  rd_close();
}

// Traunmueller's Bark scale is linear in f / (f + BARK_CORNER).
#define BARK_CORNER 1960

RD_CALL(space_notches) {
  int count = rd_get_int(args, "count");
  double low = rd_get_number(args, "low"), high = rd_get_number(args, "high");
  double *notches = RD_NEW(double, count);
  for (int k = 0; k < count; k++) {
    double along = count > 1 ? k / (count - 1.0) : 0.5;
    double toward_low = (1 - along) / (low + BARK_CORNER),
           toward_high = along / (high + BARK_CORNER);
    notches[k] = rd_get_is(args, "scale", "bark")
                     ? (toward_low * low + toward_high * high) / (toward_low + toward_high)
                     : low * pow(high / low, along);
  }
  rd_put_array(NULL, notches, count);
}
