#include "design/bodies/tap.h"

#include "design/core/arena.h"
#include "design/linalg/vector.h"
#include "design/signal/minimum_phase.h"
#include "design/signal/spectrum.h"

// A fingertip takes up to some 20 ms to press in. A longer gap than the second parts a tap from
// whatever came before it.
static const double LONGEST_RISE_SECONDS = 0.02, LONGEST_GAP_SECONDS = 0.002;
static const double RISE_MARGIN = 1.3, FAINTEST_RISE = 1e-3;
// A whole period of mains hum, and of any mode of a body.
static const double NOISE_BLOCK_SECONDS = 0.02;
// A block with less than this many times the power of the noise holds little else.
static const double NOISE_MARGIN = 2.5;
static const double POWER_FLOOR = 1e-30;
enum { CEPSTRUM_PADDING = 16 };
// The octaves that hold the strong partials of most strings, and the gain that any one may get:
// under 10 dB, so that a note on a resonance does not jump out of a scale.
static const double LOWEST_PARTIAL_HZ = 80, HIGHEST_PARTIAL_HZ = 1280, TALLEST_PEAK = 3;

int rd_start_of_rise(const double *samples, int loud, double sample_rate) {
  int span = (int)(LONGEST_RISE_SECONDS * sample_rate);
  int earliest = rd_max(loud - span, 0);
  double background = 0;
  for (int n = rd_max(earliest - span, 0); n < earliest; n++) {
    background = fmax(background, fabs(samples[n]));
  }
  double threshold = fmax(RISE_MARGIN * background, FAINTEST_RISE);
  int start = loud;
  for (int n = loud; n >= earliest && start - n < LONGEST_GAP_SECONDS * sample_rate; n--) {
    if (fabs(samples[n]) > threshold) start = n;
  }
  return start;
}

// The noise is the median block of the second half, so a fade-out or a second tap does not disturb
// it. A response that only gets down to that level in the second half is still decaying there.
rd_tap rd_tap_before_noise(const double *samples, int count, double sample_rate) {
  rd_tap tap = {
      .samples = RD_COPY(double, samples, count), .count = count, .sample_rate = sample_rate};
  int block = (int)(NOISE_BLOCK_SECONDS * sample_rate);
  int half = count / block / 2;
  if (half < 2) return tap;
  double *energies = RD_NEW(double, 2 * half);
  for (int i = 0; i < 2 * half; i++)
    energies[i] = rd_dot(samples + i * block, samples + i * block, block);
  double noise = energies[half + rd_sort_order(energies + half, half)[half / 2]];
  // Two quiet blocks in a row, since one may be the dip of a beat.
  int end = rd_sort_order(energies, half)[half - 1] + 1;
  while (end < half && energies[end] + energies[end + 1] > 2 * NOISE_MARGIN * noise) end++;
  if (end == half || rd_dot(samples, samples, end * block) < 10 * end * noise) return tap;

  tap.count = end * block;
  double offset = 0;
  for (int n = tap.count; n < count; n++) offset += samples[n] / (count - tap.count);
  for (int n = 0; n < tap.count; n++) tap.samples[n] -= offset;
  tap.noise_energy = end * fmax(noise - block * offset * offset, 0);
  return tap;
}

// rd_minimum_phase would grow its FFT to chase the zeros that noise puts on the unit circle.
rd_tap rd_minimum_phase_tap(rd_tap tap) {
  int size = rd_fft_size((double)CEPSTRUM_PADDING * tap.count);
  double *samples = RD_NEW(double, size);
  rd_mark mark = rd_arena_mark();
  rd_real_fft *plan = rd_real_fft_new(size);
  rd_complex *bins = RD_NEW(rd_complex, size / 2.0 + 1);
  rd_real_fft_forward(plan, tap.samples, tap.count, bins);
  for (int k = 0; k <= size / 2; k++) bins[k] = log(rd_norm(bins[k]) + POWER_FLOOR) / 2;
  rd_add_minimum_phase(plan, size, bins);
  rd_exponentiate(bins, size / 2 + 1);
  rd_real_fft_inverse(plan, bins, samples);
  rd_release(mark);
  tap.samples = samples;
  return tap;
}

double rd_playing_gain(const rd_tap *tap) {
  int size = rd_fft_size(2 * tap->count + tap->sample_rate / 10);
  const double *power = rd_power_spectrum(tap->samples, tap->count, size);
  double sum = 0;
  double weights = 0;
  for (int bin = (int)(LOWEST_PARTIAL_HZ / tap->sample_rate * size);
       bin < HIGHEST_PARTIAL_HZ / tap->sample_rate * size; bin++) {
    sum += power[bin] / bin;
    weights += 1.0 / bin;
  }
  double peak = rd_largest(power, size / 2 + 1) / (TALLEST_PEAK * TALLEST_PEAK);
  return 1 / sqrt(fmax(sum / weights, peak) + POWER_FLOOR);
}
