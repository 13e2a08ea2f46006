#include "design/bodies/table.h"

#include "design/core/arena.h"
#include "design/linalg/vector.h"
#include "design/signal/excitations/noise_fit.h"
#include "design/signal/spectrum.h"

static const double LENGTH_PRECISION = 1.03;
static const double NOTHING_TO_TRIM = 1e-30;
// The budget is in steps times samples times resonators.
enum { TRIM_STEPS = 12, TRIM_BUDGET = 1 << 24 };
// Leaves alone the frequencies that the resonators do not amplify.
static const double TRIM_PENALTY = 1;

// The bandwidths that a zero may have beyond that of its pole, in octave steps. The first
// leaves of a mode a t60 of 0.1 s in the table, and the last one of 3 ms.
static const double LEAST_ADDED_HZ = 20;
enum { ISOLATION_STEPS = 6 };
// Whatever is not linear and fixed in a string, such as a bend or a release, is amplified by the
// resonators. So more gain has to earn a smaller error, and it has a limit of 50 dB.
static const double ERROR_RATIO_FOR_MORE_GAIN = 0.8;
static const double MOST_GAIN = 300;
enum { MATCHING_PASSES = 4, MOST_WIDENING = 4 };

static double energy_of(const double *samples, int count) {
  return rd_dot(samples, samples, count);
}

// Runs the resonators backwards in time, which is their transpose, and weights the result.
static double *adjoint(const rd_resonators *series, const double *error, int count,
                       const double *weights, int length) {
  double *reversed = RD_NEW(double, count);
  for (int n = 0; n < count; n++) reversed[n] = error[count - 1 - n];
  rd_resonate(series, reversed, count);
  double *gradient = RD_NEW(double, length);
  for (int n = 0; n < length; n++) gradient[n] = weights[n] * reversed[count - 1 - n];
  return gradient;
}

// A resonator rings on with whatever it holds when the table ends, and the damped modes leave that
// a little wrong. A few conjugate-gradient steps trim the table, inside its window, to put it
// right. Updates `error`, the response that the table fails to give.
static void trim(const rd_resonators *series, rd_table table, double *error, int count) {
  int length = table.count;
  double *weights = RD_NEW(double, length);
  double *change = RD_NEW(double, length);
  double *direction = RD_NEW(double, length);
  for (int n = 0; n < length; n++) weights[n] = (1 - cos(RD_TWO_PI * n / length)) / 2;
  double last_size = INFINITY;
  int steps = rd_min(TRIM_STEPS, TRIM_BUDGET / count / series->modes.count);
  for (int step = 0; step < steps; step++) {
    rd_mark mark = rd_arena_mark();
    double *descent = adjoint(series, error, count, weights, length);
    rd_add_scaled(descent, -TRIM_PENALTY, change, length);
    double size = energy_of(descent, length);
    if (!(size > NOTHING_TO_TRIM && size < INFINITY)) break;
    rd_scale(direction, size / last_size, length);
    rd_add_scaled(direction, 1, descent, length);
    last_size = size;
    double *heard = RD_NEW(double, count);
    for (int n = 0; n < length; n++) heard[n] = weights[n] * direction[n];
    rd_resonate(series, heard, count);
    double stride = size / (energy_of(heard, count) + TRIM_PENALTY * energy_of(direction, length));
    rd_add_scaled(change, stride, direction, length);
    rd_add_scaled(error, -stride, heard, count);
    rd_release(mark);
  }
  for (int n = 0; n < length; n++) table.samples[n] += weights[n] * change[n];
}

// Also gives the energy by which the response changes.
static rd_table fade_out(const rd_resonators *series, rd_table whole, int length,
                         double *error_energy) {
  rd_table table = {.samples = rd_shorten(whole.samples, whole.count, length, RD_HALF_HANN),
                    .count = length};
  rd_mark mark = rd_arena_mark();
  double *error = RD_COPY(double, whole.samples, whole.count);
  rd_add_scaled(error, -1, table.samples, length);
  rd_resonate(series, error, whole.count);
  if (series->modes.count > 0) trim(series, table, error, whole.count);
  *error_energy = energy_of(error, whole.count);
  rd_release(mark);
  return table;
}

static int shortest_length(const rd_tap *tap, const rd_resonators *series, rd_table whole,
                           double floor_db) {
  double allowed = tap->noise_energy + pow(10, floor_db / 10) * energy_of(tap->samples, tap->count);
  double too_short = 1;
  double enough = whole.count;
  while (enough > too_short * LENGTH_PRECISION) {
    double length = sqrt(too_short * enough);
    double error;
    rd_mark mark = rd_arena_mark();
    fade_out(series, whole, (int)length, &error);
    rd_release(mark);
    if (error <= allowed)
      enough = length;
    else
      too_short = length;
  }
  return (int)enough;
}

static rd_table inverse_filtered(const rd_tap *tap, const rd_resonators *series) {
  rd_table whole = {.samples = RD_COPY(double, tap->samples, tap->count), .count = tap->count};
  rd_inverse_filter(series, whole.samples, whole.count);
  return whole;
}

rd_table rd_body_table(const rd_tap *tap, const rd_resonators *series, rd_shortening shortening) {
  rd_table whole = inverse_filtered(tap, series);
  // An exponential window changes the whole table on purpose, so the other one decides the length.
  int length = shortening.length ? rd_min(shortening.length, whole.count)
                                 : shortest_length(tap, series, whole, shortening.floor_db);
  if (shortening.window == RD_HALF_HANN) return fade_out(series, whole, length, &(double){0});
  return (rd_table){.samples = rd_shorten(whole.samples, whole.count, length, shortening.window),
                    .count = length};
}

rd_resonators rd_isolate_modes(const rd_tap *tap, rd_modes modes, rd_shortening shortening) {
  rd_resonators best = {0};
  int length = shortening.length;
  double least_error = INFINITY;
  for (int step = 0; step < ISOLATION_STEPS; step++) {
    double added_decay = RD_PI * LEAST_ADDED_HZ * (1 << step) / tap->sample_rate;
    rd_resonators series = rd_series_resonators(modes, exp(-added_decay));
    if (step > 0 && rd_series_gain(&series) > MOST_GAIN) break;
    rd_mark mark = rd_arena_mark();
    rd_table whole = inverse_filtered(tap, &series);
    if (!length) length = shortest_length(tap, &series, whole, shortening.floor_db);
    double error;
    fade_out(&series, whole, rd_min(length, whole.count), &error);
    rd_release(mark);
    if (step > 0 && !(error < ERROR_RATIO_FOR_MORE_GAIN * least_error)) break;
    least_error = error;
    best = series;
  }
  return best;
}

// The height of a resonator's peak is the decay of its zero over that of its pole.
rd_resonators rd_resonators_for_noise(const rd_resonators *series, rd_table table,
                                      const rd_noise_burst *burst) {
  int count = series->modes.count;
  if (count == 0) return *series;
  rd_resonators matched = *series;
  matched.isolations = RD_COPY(double, series->isolations, count);
  double *angles = RD_NEW(double, count);
  for (int i = 0; i < count; i++) angles[i] = cimag(series->modes.poles[i]);
  const rd_complex *wanted = rd_spectrum_at(table.samples, table.count, angles, count);
  const rd_complex *played =
      rd_spectrum_at(rd_render_noise(burst), rd_noise_burst_length(burst), angles, count);
  for (int step = 0; step < MATCHING_PASSES * count; step++) {
    int i = step % count;
    if (series->isolations[i] == 0 || played[i] == 0) continue;
    double shortfall = cabs(wanted[i] / played[i]) * rd_series_gain_at(series, angles[i]) /
                       rd_series_gain_at(&matched, angles[i]);
    double decay = -creal(series->modes.poles[i]);
    double added_decay = (decay - log(matched.isolations[i])) * shortfall - decay;
    matched.isolations[i] =
        exp(-rd_clamp(added_decay, 0, -MOST_WIDENING * log(series->isolations[i])));
  }
  return matched;
}
