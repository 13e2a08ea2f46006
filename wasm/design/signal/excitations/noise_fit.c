// Fits the noise model in three steps. The envelope and the closing lowpass come from how the
// energy of each band is spread over time. The colour then makes up the whole signal's spectrum.
// Last, as a short burst is far from its average, the seed is the best of several.
#include "design/signal/excitations/noise_fit.h"
#include "design/core/arena.h"
#include "design/signal/fft.h"
#include "design/signal/prediction.h"
#include "design/signal/spectrum.h"
#include "design/signal/warp.h"

enum { MOST_POINTS = 16, BANDS = 18, MOST_SEEDS = 48, SEED_BUDGET = 1 << 18, CLOSINGS = 40 };
static const double LOUDNESS_EXPONENT = 0.3; // of power: Stevens's law of loudness
// Hz. Below it the lowpass changes the level of what is heard, and no longer its tone.
static const double LOWEST_CUTOFF = 50;
// Keeps the colour from spending its poles on what lies 90 dB down.
static const double NOISE_FLOOR = 1e-9;

typedef struct {
  rd_noise_burst burst;
  int count, fft_size;
  double *samples, *power;
  double *times, *levels, *cutoffs, *reflections;
  double loudness[BANDS];
  double spans[MOST_POINTS];         // the time that each point stands for
  double shares[BANDS][MOST_POINTS]; // of each band's energy
} noise_fit;

// Bands are half an octave wide, and count down from the Nyquist frequency.
static double band_centre(int band) {
  return RD_PI * pow(2, -(band + 0.5) / 2);
}

static void measure_loudness(const double *power, int fft_size, double *loudness) {
  int bin = fft_size / 2;
  for (int band = 0; band < BANDS; band++) {
    double edge = band == BANDS - 1 ? 0 : fft_size / 2.0 * pow(2, -(band + 1) / 2.0);
    double sum = 0;
    while (bin >= edge) sum += power[bin--];
    loudness[band] = pow(sum, LOUDNESS_EXPONENT);
  }
}

// Returns the energy that the colour leaves to its input.
static double fit_colour(noise_fit *fit, const double *power) {
  int order = fit->burst.order;
  double *lags = rd_power_autocorrelation(power, fit->fft_size / 2 + 1, order, fit->burst.warp);
  lags[0] *= 1 + NOISE_FLOOR;
  return rd_levinson(lags, order, RD_NEW(double, order + 1), fit->reflections);
}

// Points crowd towards the start, where the level changes fastest.
static void place_points(noise_fit *fit) {
  int last = fit->burst.points - 1;
  double duration = rd_max(fit->count - 1, 1) / fit->burst.sample_rate;
  for (int k = 1; k <= last; k++) {
    fit->times[k] = duration * k * k / (last * last);
    double half = (fit->times[k] - fit->times[k - 1]) / 2;
    fit->spans[k - 1] += half;
    fit->spans[k] += half;
  }
}

// On the whitened signal, so that strong bands do not leak into weak ones.
static void measure_shares(noise_fit *fit) {
  double *white = RD_NEW(double, fit->count);
  double state[RD_MAX_COLOUR_ORDER] = {0};
  fit_colour(fit, fit->power);
  for (int n = 0; n < fit->count; n++) {
    white[n] = rd_noise_burst_whiten(&fit->burst, fit->samples[n], state, state);
  }
  for (int band = 0; band < BANDS; band++) {
    double *shares = fit->shares[band];
    double centre = band_centre(band);
    rd_complex pole = exp(-centre / 3) * rd_phasor(centre);
    rd_complex first = 0;
    rd_complex second = 0;
    double total = 1e-300;
    for (int n = 0; n < fit->count; n++) {
      first = rd_cmul(first, pole) + white[n];
      second = rd_cmul(second, pole) + first;
      // The filter's delay is taken off. What rings past the end is left out.
      double along = sqrt(rd_clamp((n - 3 / centre) / fit->count, 0, 1));
      shares[(int)(along * (fit->burst.points - 1) + 0.5)] += rd_norm(second);
      total += rd_norm(second);
    }
    for (int k = 0; k < fit->burst.points; k++) shares[k] /= total;
  }
}

static double lowpass_pole(const noise_fit *fit, int point) {
  return exp(-RD_TWO_PI * fit->cutoffs[point] / fit->burst.sample_rate);
}

static double lowpass_power(double pole, double cosine) {
  return (1 - pole) * (1 - pole) / (1 + pole * (pole - 2 * cosine));
}

// Closes the lowpass as 1 / t^2, to `last_cutoff`, and finds the best levels for that. Returns the
// Hellinger distance between the shares of the model and of the signal, weighted by loudness.
static double fit_envelope(noise_fit *fit, double last_cutoff) {
  int points = fit->burst.points;
  double passed[BANDS][MOST_POINTS];
  for (int k = 0; k < points; k++) {
    double cutoff = last_cutoff * pow(fit->times[points - 1] / fit->times[k], 2);
    fit->cutoffs[k] = rd_clamp(cutoff, LOWEST_CUTOFF, fit->burst.sample_rate);
    fit->levels[k] = 1;
    for (int band = 0; band < BANDS; band++) {
      double power = lowpass_power(lowpass_pole(fit, k), cos(band_centre(band)));
      passed[band][k] = sqrt(power * fit->spans[k]);
    }
  }
  double distance = 0;
  for (int round = 0; round < 6; round++) {
    double wanted[MOST_POINTS] = {0};
    double reached[MOST_POINTS] = {0};
    distance = 0;
    for (int band = 0; band < BANDS; band++) {
      double total = 1e-300;
      for (int k = 0; k < points; k++) total += pow(fit->levels[k] * passed[band][k], 2);
      for (int k = 0; k < points; k++) {
        double gain = passed[band][k] / sqrt(total);
        double target = sqrt(fit->shares[band][k]);
        wanted[k] += fit->loudness[band] * gain * target;
        reached[k] += fit->loudness[band] * gain * gain;
        distance += fit->loudness[band] * pow(fit->levels[k] * gain - target, 2);
      }
    }
    for (int k = 0; k < points; k++) fit->levels[k] = wanted[k] / (reached[k] + 1e-300);
  }
  return distance;
}

static void choose_closing(noise_fit *fit) {
  double best_distance = INFINITY;
  double best_cutoff = 0;
  for (int step = 0; step < CLOSINGS; step++) {
    double cutoff = fit->burst.sample_rate * pow(2, -step / 2.0);
    double distance = fit_envelope(fit, cutoff);
    if (distance < best_distance) {
      best_distance = distance;
      best_cutoff = cutoff;
    }
  }
  fit_envelope(fit, best_cutoff);
  if (fit->burst.points > 2) fit->levels[fit->burst.points - 1] = 0;
}

// The colour is what the envelope and the lowpass leave of the signal's spectrum.
static void refit_colour(noise_fit *fit) {
  int bins = fit->fft_size / 2 + 1;
  double poles[MOST_POINTS];
  for (int k = 0; k < fit->burst.points; k++) poles[k] = lowpass_pole(fit, k);
  double *wanted = RD_NEW(double, bins);
  for (int bin = 0; bin < bins; bin++) {
    double cosine = cos(RD_PI * bin / (bins - 1));
    double passed = 1e-100;
    for (int k = 0; k < fit->burst.points; k++) {
      passed += fit->levels[k] * fit->levels[k] * fit->spans[k] * lowpass_power(poles[k], cosine);
    }
    wanted[bin] = fit->power[bin] / (passed * fit->burst.sample_rate);
  }
  double gain = sqrt(fit_colour(fit, wanted));
  for (int k = 0; k < fit->burst.points; k++) fit->levels[k] *= gain;
}

static double sum_of(const double *values, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++) sum += values[i];
  return sum;
}

double *rd_render_noise(const rd_noise_burst *burst) {
  int length = rd_noise_burst_length(burst);
  float *played = RD_NEW(float, length);
  double *samples = RD_NEW(double, length);
  rd_noise_burst_render(burst, played);
  for (int n = 0; n < length; n++) samples[n] = played[n];
  return samples;
}

// Returns the gain that gives the chosen burst the signal's energy.
static double choose_seed(noise_fit *fit) {
  int bins = fit->fft_size / 2 + 1;
  int seeds = (int)rd_clamp((double)SEED_BUDGET / fit->count, 1, MOST_SEEDS);
  double best_distance = INFINITY;
  double best_ratio = 0;
  rd_noise_burst trial = fit->burst;
  for (trial.seed = 0; trial.seed < (uint32_t)seeds; trial.seed++) {
    rd_mark mark = rd_arena_mark();
    const double *power =
        rd_power_spectrum(rd_render_noise(&trial), rd_noise_burst_length(&trial), fit->fft_size);
    double ratio = sum_of(fit->power, bins) / (sum_of(power, bins) + 1e-100);
    double loudness[BANDS];
    measure_loudness(power, fit->fft_size, loudness);
    double distance = 0;
    for (int band = 0; band < BANDS; band++) {
      double played = loudness[band] * pow(ratio, LOUDNESS_EXPONENT);
      distance += pow(sqrt(played) - sqrt(fit->loudness[band]), 2);
    }
    if (distance < best_distance) {
      best_distance = distance;
      best_ratio = ratio;
      fit->burst.seed = trial.seed;
    }
    rd_release(mark);
  }
  return sqrt(best_ratio);
}

rd_noise_burst rd_fit_noise(const double *samples, int count, double sample_rate, int order) {
  noise_fit *fit = RD_NEW(noise_fit, 1);
  int points = (int)rd_clamp(sqrt(count) / 2, 2, MOST_POINTS);
  fit->burst = (rd_noise_burst){
      .sample_rate = sample_rate,
      .points = points,
      .times = fit->times = RD_NEW(double, points),
      .levels = fit->levels = RD_NEW(double, points),
      .cutoffs = fit->cutoffs = RD_NEW(double, points),
      .order = order,
      .reflections = fit->reflections = RD_NEW(double, order),
      .warp = rd_bark_warp(sample_rate),
  };
  fit->count = count;
  fit->samples = RD_COPY(double, samples, count);
  double peak = rd_normalize_peak(fit->samples, count);
  fit->fft_size = rd_fft_size(count + 2 * rd_warped_length(order + 1, fit->burst.warp));
  fit->power = rd_power_spectrum(fit->samples, count, fit->fft_size);
  measure_loudness(fit->power, fit->fft_size, fit->loudness);
  place_points(fit);
  measure_shares(fit);
  choose_closing(fit);
  refit_colour(fit);
  double gain = peak * choose_seed(fit);
  for (int k = 0; k < points; k++) fit->levels[k] *= gain;
  return fit->burst;
}
