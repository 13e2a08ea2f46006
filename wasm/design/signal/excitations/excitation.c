#include "design/signal/excitations/excitation.h"

#include "design/core/arena.h"
#include "design/signal/excitations/noise_fit.h"
#include "design/signal/spectrum.h"

// About a pole for each critical band of hearing, on whose scale the colour is fitted.
enum { COLOUR_ORDER = 24 };

int rd_longest_excitation(double sample_rate) {
  return (int)fmin(RD_MAX_EXCITATION_SECONDS * sample_rate, RD_MAX_EXCITATION_SAMPLES);
}

// The share of the energy that lies at each sample or later. All zero for silence.
static double *energy_decay(const double *samples, int count) {
  double *left = RD_COPY(double, samples, count);
  if (rd_normalize_peak(left, count) == 0) return left;
  double sum = 0;
  for (int n = count - 1; n >= 0; n--) left[n] = sum += left[n] * left[n];
  for (int n = 0; n < count; n++) left[n] /= sum;
  return left;
}

int rd_decay_length(const double *samples, int count, double floor_db) {
  rd_mark mark = rd_arena_mark();
  const double *left = energy_decay(samples, count);
  double floor_share = pow(10, floor_db / 10);
  int length = 1;
  while (length < count && left[length] > floor_share) length++;
  rd_release(mark);
  return length;
}

double *rd_shorten(const double *samples, int count, int length, rd_window window) {
  double *table = RD_COPY(double, samples, length);
  if (length == count) return table;
  rd_mark mark = rd_arena_mark();
  double missing_decay = RD_LN_1000 + log(energy_decay(samples, count)[length]) / 2;
  rd_release(mark);
  for (int n = 0; n < length; n++) {
    double along = (double)n / length;
    if (window == RD_EXPONENTIAL && missing_decay > 0) table[n] *= exp(-missing_decay * along);
    if (window == RD_HALF_HANN && along > 0.5) table[n] *= (1 - cos(RD_TWO_PI * along)) / 2;
  }
  return table;
}

rd_excitation_spec rd_excitation_of(const double *samples, int count, double sample_rate,
                                    rd_excitation_form form) {
  rd_excitation_spec excitation = {.sample_rate = sample_rate};
  if (form == RD_AS_NOISE) {
    excitation.burst = rd_fit_noise(samples, count, sample_rate, COLOUR_ORDER);
  } else {
    excitation.samples = samples;
    excitation.count = count;
  }
  return excitation;
}
