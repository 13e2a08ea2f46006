#include "design/filters/excitation.h"

#include "design/filters/spectrum.h"
#include "design/linalg/vector.h"

// As in web/lib/models/excitation.js.
enum { MAX_SECONDS = 30, MAX_SAMPLES = 1 << 22 };
static const double LARGEST_SAMPLE = 1e12;

int rd_longest_excitation(double sample_rate) {
  return (int)fmin(MAX_SECONDS * sample_rate, MAX_SAMPLES);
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

double *rd_render_noise(const rd_noise_burst *burst) {
  int length = rd_noise_burst_length(burst);
  float *played = RD_NEW(float, length);
  double *samples = RD_NEW(double, length);
  rd_noise_burst_render(burst, played);
  for (int n = 0; n < length; n++) samples[n] = played[n];
  return samples;
}

static void open_excitation(const char *key, const char *kind, double sample_rate, int length) {
  if (length > rd_longest_excitation(sample_rate)) {
    rd_fail(RD_LIMIT_EXCEEDED, "an excitation may have at most %d samples, but this one has %d",
            rd_longest_excitation(sample_rate), length);
  }
  rd_open_record(key);
  rd_put_text("kind", kind);
  rd_put_number("sampleRate", sample_rate);
}

// JSON has no -0, so adding 0 lets the model come back from a file unchanged.
static void put_playable(const char *key, const double *values, int count) {
  double *plain = RD_NEW(double, count);
  for (int i = 0; i < count; i++) {
    if (fabs(values[i]) > LARGEST_SAMPLE) {
      rd_fail(RD_LIMIT_EXCEEDED, "the excitation's %s must be at most %g in size, but one is %g",
              key, LARGEST_SAMPLE, values[i]);
    }
    plain[i] = values[i] + 0;
  }
  rd_put_array(key, plain, count);
}

void rd_put_table(const char *key, const double *samples, int count, double sample_rate) {
  open_excitation(key, "table", sample_rate, count);
  put_playable("samples", samples, count);
  rd_close();
}

void rd_put_noise(const char *key, const rd_noise_burst *burst) {
  open_excitation(key, "noise", burst->sample_rate, rd_noise_burst_length(burst));
  rd_put_array("times", burst->times, burst->points);
  put_playable("levels", burst->levels, burst->points);
  rd_put_array("cutoffs", burst->cutoffs, burst->points);
  put_playable("reflections", burst->reflections, burst->order);
  rd_put_number("warp", burst->warp);
  rd_put_number("seed", burst->seed);
  rd_close();
}
