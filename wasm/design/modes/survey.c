#include "design/modes/survey.h"

#include "design/core/fft.h"
#include "design/linalg/vector.h"

// A band has this many bins or more, and is this share of its lower edge wide.
enum { LEAST_BINS = 12, LONGEST_NOISE_FRAME = 1 << 15 };
static const double BAND_SHARE = 0.15;
// Noise matches a decaying sinusoid this many times better than its mean once in 10^9 tries.
static const double SIGNIFICANT = 21;
// Gains below this share of the recording's energy are rounding error.
static const double RESOLUTION = 1e-9;
// The decays that are tried, and how long each is followed, in time constants.
static const double DECAY_RATIO = 3.5;
static const double FASTEST_TRIED = 0.1;
static const double SPAN = 4.5;

// Adds up the squared spectra of the channels, from `start` on, under a window.
static double *power_of(const rd_recording *recording, int start, const double *window, int length,
                        int size) {
  double *power = RD_NEW(double, size / 2.0 + 1);
  rd_mark mark = rd_arena_mark();
  rd_real_fft *plan = rd_real_fft_new(size);
  rd_complex *bins = RD_NEW(rd_complex, size / 2.0 + 1);
  double *frame = RD_NEW(double, size);
  double scale = 1 / rd_dot(window, window, length);
  for (int channel = 0; channel < recording->channels; channel++) {
    const double *samples = rd_channel(recording, channel) + start;
    for (int n = 0; n < length; n++) frame[n] = samples[n] * window[n];
    rd_real_fft_forward(plan, frame, size, bins);
    for (int k = 0; k <= size / 2; k++) power[k] += scale * rd_norm(bins[k]);
  }
  rd_release(mark);
  return power;
}

RD_COMPACT rd_bands rd_noise_floor(const rd_recording *recording) {
  rd_mark mark = rd_arena_mark();
  int length = rd_min((recording->length + 1) / 2, LONGEST_NOISE_FRAME);
  int size = rd_fft_size(length);
  double *window = RD_NEW(double, length);
  for (int n = 0; n < length; n++) {
    double x = (n + 0.5) / length;
    window[n] = x * x * (1 - x) * (1 - x);
  }
  int start = recording->length - (recording->length / 2 + length + 1) / 2;
  double *power = power_of(recording, start, window, length, size);

  rd_bands bands = {0};
  double previous = 0;
  for (int low = 0, high; low < size / 2; low = high) {
    high = low + rd_max(LEAST_BINS, (int)(BAND_SHARE * low));
    if (high + LEAST_BINS > size / 2) high = size / 2;
    // The mean of the log of noise power lies a factor exp(Euler's constant) under its mean.
    double sum = 0;
    for (int k = low; k < high; k++) sum += log(power[k] + 1e-200);
    double level = 1.781 * exp(sum / (high - low));
    // Each band takes the highest of its neighbours, which covers slopes and scatter.
    if (low > 0) bands.levels[bands.count - 1] = fmax(bands.levels[bands.count - 1], level);
    bands.levels[bands.count++] = fmax(level, previous);
    bands.edges[bands.count] = RD_TWO_PI * high / size;
    previous = level;
  }
  rd_release(mark);
  return bands;
}

double rd_level_around(const rd_bands *bands, rd_complex pole) {
  double first = atan(cimag(pole) / creal(pole));
  double below = first;
  double sum = 0;
  for (int i = 0; i < bands->count; i++) {
    double above = atan((cimag(pole) - bands->edges[i + 1]) / creal(pole));
    sum += bands->levels[i] * (above - below);
    below = above;
  }
  return sum / (below - first);
}

// What the metric multiplies the energy of a mode by.
static double weight_at(const rd_fit *fit, rd_complex pole) {
  return 2 * creal(rd_atom_at(&fit->metric, pole).head);
}

double rd_chance_gain(const rd_fit *fit, const rd_bands *noise, rd_complex pole) {
  return 2 * SIGNIFICANT * rd_level_around(noise, pole) / weight_at(fit, pole) +
         RESOLUTION * fit->energy;
}

// Appends the best matches of one decay at any frequency.
static void search_decay(const rd_fit *fit, const rd_recording *residual, double decay, int wanted,
                         rd_survey *survey) {
  rd_mark mark = rd_arena_mark();
  int length = (int)fmin(residual->length, SPAN / decay);
  int size = rd_fft_size(1.3 * length);
  double *window = RD_NEW(double, length);
  double ratio = exp(-decay);
  for (int n = 0; n < length; n++) window[n] = n ? window[n - 1] * ratio : 1;
  double *power = power_of(residual, 0, window, length, size);

  double *gains = RD_NEW(double, size / 2);
  double step = RD_TWO_PI / size;
  int bin = rd_max(1, (int)ceil(fit->lowest_angle / step));
  for (int band = 0; band < survey->noise.count; band++) {
    const double *edges = survey->noise.edges + band;
    rd_complex centre = rd_cmplx(-decay, (edges[0] + edges[1]) / 2);
    double scale = 2 / weight_at(fit, centre);
    double chance = rd_chance_gain(fit, &survey->noise, centre);
    for (; bin < size / 2 && bin * step < edges[1]; bin++) {
      bool is_peak = power[bin] >= power[bin + 1] && (bin == 1 || power[bin] > power[bin - 1]);
      if (is_peak && scale * power[bin] > chance) gains[bin] = scale * power[bin];
    }
  }
  int *best = RD_NEW(int, wanted);
  int found = rd_rank(gains, size / 2, wanted, best);
  for (int i = 0; i < found && gains[best[i]] > 0; i++) {
    survey->candidates[survey->count++] =
        (rd_candidate){rd_cmplx(-decay, best[i] * step), gains[best[i]]};
  }
  rd_release(mark);
}

RD_COMPACT rd_survey rd_survey_residual(const rd_fit *fit, rd_recording residual, int wanted) {
  int total = residual.channels * residual.length;
  const double *plain = RD_COPY(double, residual.samples, total);
  rd_apply_metric(&fit->metric, &residual);
  int decays =
      wanted ? 1 + (int)fmax(0, log(FASTEST_TRIED * residual.length) / log(DECAY_RATIO)) : 0;
  rd_survey survey = {rd_dot(plain, residual.samples, total), rd_noise_floor(&residual), 0,
                      RD_NEW(rd_candidate, decays * wanted)};
  for (int i = 0; i < decays; i++) {
    double decay = fmin(1.2 * pow(DECAY_RATIO, i) / residual.length, RD_FASTEST_DECAY);
    search_decay(fit, &residual, decay, wanted, &survey);
  }
  const rd_candidate *found = RD_COPY(rd_candidate, survey.candidates, survey.count);
  double *losses = RD_NEW(double, survey.count);
  for (int i = 0; i < survey.count; i++) losses[i] = -found[i].gain;
  const int *order = rd_sort_order(losses, survey.count);
  for (int i = 0; i < survey.count; i++) survey.candidates[i] = found[order[i]];
  return survey;
}
