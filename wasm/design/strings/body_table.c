#include "design/strings/body_table.h"

#include "design/filters/minimum_phase.h"
#include "design/linalg/vector.h"

static const double NOISE_BLOCK_SECONDS = 0.02;
// A block with less than this many times the power of the noise holds little else.
static const double NOISE_MARGIN = 2.5;
static const double LENGTH_PRECISION = 1.02;

// The bandwidths that a zero may have beyond that of its pole, in octave steps.
static const double LEAST_ADDED_HZ = 20;
enum { ISOLATION_STEPS = 6 };
// Whatever is not linear and fixed in a string, such as a bend or a release, is amplified by the
// resonators. So more gain has to earn a shorter table, and it has a limit.
static const double WORTHWHILE_SHORTENING = 0.9;
static const double MOST_GAIN = 300;

static double energy_of(const double *samples, int count) {
  return rd_dot(samples, samples, count);
}

// The noise is the median block of the second half, so a fade-out or a second tap does not disturb
// it. A response that only gets down to that level in the second half is still decaying there.
RD_COMPACT rd_tap rd_tap_before_noise(const double *samples, int count, double sample_rate) {
  rd_tap tap = {RD_COPY(double, samples, count), count, sample_rate, 0};
  int block = (int)(NOISE_BLOCK_SECONDS * sample_rate);
  int half = count / block / 2;
  if (half < 2) return tap;
  double *energies = RD_NEW(double, 2 * half);
  for (int i = 0; i < 2 * half; i++) energies[i] = energy_of(samples + i * block, block);
  double noise = energies[half + rd_sort_order(energies + half, half)[half / 2]];
  // Two quiet blocks in a row, since one may be the dip of a beat.
  int end = rd_sort_order(energies, half)[half - 1] + 1;
  while (end < half && energies[end] + energies[end + 1] > 2 * NOISE_MARGIN * noise) end++;
  if (end == half || energy_of(samples, end * block) < 10 * end * noise) return tap;

  tap.count = end * block;
  double offset = 0;
  for (int n = tap.count; n < count; n++) offset += samples[n] / (count - tap.count);
  for (int n = 0; n < tap.count; n++) tap.samples[n] -= offset;
  tap.noise_energy = end * fmax(noise - block * offset * offset, 0);
  return tap;
}

// The energy by which the response changes when `whole` is shortened.
RD_COMPACT static double shortening_error(const rd_resonators *series, rd_table whole, int length,
                                          rd_window window) {
  rd_mark mark = rd_arena_mark();
  double *lost = RD_COPY(double, whole.samples, whole.count);
  rd_add_scaled(lost, -1, rd_shorten(whole.samples, whole.count, length, window), length);
  rd_resonate(series, lost, whole.count);
  double error = energy_of(lost, whole.count);
  rd_release(mark);
  return error;
}

// An exponential window changes the whole table on purpose, so the length is judged by the other.
RD_COMPACT static int shortest_length(const rd_tap *tap, const rd_resonators *series,
                                      rd_table whole, double floor_db) {
  double allowed = tap->noise_energy + pow(10, floor_db / 10) * energy_of(tap->samples, tap->count);
  double too_short = 1;
  double enough = whole.count;
  while (enough > too_short * LENGTH_PRECISION) {
    double length = sqrt(too_short * enough);
    if (shortening_error(series, whole, (int)length, RD_HALF_HANN) > allowed) too_short = length;
    else enough = length;
  }
  return (int)enough;
}

RD_COMPACT rd_table rd_body_table(const rd_tap *tap, const rd_resonators *series,
                                  rd_shortening shortening) {
  rd_table whole = {RD_COPY(double, tap->samples, tap->count), tap->count};
  rd_inverse_filter(series, whole.samples, whole.count);
  if (shortening.minimum_phase) whole.samples = rd_minimum_phase(whole.samples, whole.count);
  int length = shortening.length ? rd_min(shortening.length, whole.count)
                                 : shortest_length(tap, series, whole, shortening.floor_db);
  return (rd_table){rd_shorten(whole.samples, whole.count, length, shortening.window), length};
}

RD_COMPACT rd_resonators rd_isolate_modes(const rd_tap *tap, rd_modes modes,
                                          rd_shortening shortening) {
  shortening.minimum_phase = false;
  shortening.length = 0;
  rd_resonators best = {0};
  double shortest = INFINITY;
  for (int step = 0; step < ISOLATION_STEPS; step++) {
    double added_decay = RD_PI * LEAST_ADDED_HZ * (1 << step) / tap->sample_rate;
    rd_resonators series = rd_series_resonators(modes, exp(-added_decay));
    if (step > 0 && rd_series_gain(&series) > MOST_GAIN) break;
    rd_mark mark = rd_arena_mark();
    int length = rd_body_table(tap, &series, shortening).count;
    rd_release(mark);
    if (length < WORTHWHILE_SHORTENING * shortest) {
      shortest = length;
      best = series;
    }
  }
  return best;
}
