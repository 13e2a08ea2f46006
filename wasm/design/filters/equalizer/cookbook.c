#include "design/filters/equalizer/cookbook.h"

#include "common/simd.h"
#include "design/core/arena.h"
#include "design/signal/curve.h"

// Keeps the level of a notch finite.
static const double NULL_POWER = 1e-30;
static const double LOWEST_PROBE = 0.1;
enum { SPREAD_PROBES = 1024, PROBES_A_FILTER = 65 };

// Rising powers of s, with the filter's frequency at s = j: the numerator, then the denominator.
typedef struct {
  double terms[6];
} prototype;

static prototype prototype_of(rd_eq_filter filter, double sample_rate) {
  double a = exp(filter.gain_db * (M_LN10 / 40)), width = 1 / filter.q, knee = sqrt(a) * width;
  const prototype all[] = {
      [RD_PEAKING] = {{1, width * a, 1, 1, width / a, 1}},
      [RD_LOW_SHELF] = {{a * a, a * knee, a, 1, knee, a}},
      [RD_HIGH_SHELF] = {{a, a * knee, a * a, a, knee, 1}},
      [RD_LOWPASS] = {{1, 0, 0, 1, width, 1}},
      [RD_HIGHPASS] = {{0, 0, 1, 1, width, 1}},
      [RD_BANDPASS] = {{0, width, 0, 1, width, 1}},
      [RD_NOTCH] = {{1, 0, 1, 1, width, 1}},
      [RD_ALLPASS] = {{1, -width, 1, 1, width, 1}},
  };
  prototype analog = all[filter.type];
  if (filter.frequency < sample_rate / 2) return analog;
  return (prototype){{analog.terms[0], 0, 0, analog.terms[3], 0, 0}};
}

static void digitize(prototype analog, double frequency, double sample_rate, double *row) {
  bool is_flat = frequency >= sample_rate / 2;
  double t = is_flat ? 1 : rd_eq_tangent(frequency, sample_rate);
  for (int i = 0; i < 6; i += 3) {
    double constant = analog.terms[i] * t * t, linear = analog.terms[i + 1] * t;
    double square = analog.terms[i + 2];
    row[i] = is_flat ? constant : constant + linear + square;
    row[i + 1] = is_flat ? 0 : 2 * (constant - square);
    row[i + 2] = is_flat ? 0 : constant - linear + square;
  }
  double leading = row[3];
  for (int i = 0; i < 6; i++) row[i] /= leading;
}

rd_matrix rd_eq_sections(rd_equalizer equalizer, double preamp_db) {
  rd_matrix rows = rd_matrix_new(rd_max(equalizer.count, 1), 6);
  rows.values[0] = rows.values[3] = 1;
  for (int k = 0; k < equalizer.count; k++) {
    rd_eq_filter filter = equalizer.filters[k];
    digitize(prototype_of(filter, equalizer.sample_rate), filter.frequency, equalizer.sample_rate,
             RD_ROW(rows, k));
  }
  rd_scale(rows.values, exp(preamp_db * RD_NEPERS_PER_DB), 3);
  return rows;
}

rd_system *rd_retune(const rd_system *cascade, const double *frequencies, double sample_rate) {
  rd_matrix rows = rd_matrix_new(cascade->section_count, 6);
  for (int k = 0; k < rows.rows; k++) {
    // A section at or beyond Nyquist is only a gain, and stays one.
    double frequency = frequencies[k] < cascade->sample_rate / 2 ? frequencies[k] : INFINITY;
    double t = rd_eq_tangent(fmin(frequency, cascade->sample_rate / 2), cascade->sample_rate);
    prototype analog;
    for (int i = 0; i < 6; i += 3) {
      const double *side = i ? cascade->sections[k].a.values : cascade->sections[k].b.values;
      analog.terms[i] = (side[0] + side[1] + side[2]) / (t * t);
      analog.terms[i + 1] = 2 * (side[0] - side[2]) / t;
      analog.terms[i + 2] = side[0] - side[1] + side[2];
    }
    digitize(analog, frequency, sample_rate, RD_ROW(rows, k));
  }
  return rd_sos_new(rows.values, rows.rows, sample_rate);
}

double *rd_eq_levels(rd_equalizer equalizer, const double *frequencies, int count) {
  double rate = equalizer.sample_rate;
  prototype *analog = RD_NEW(prototype, equalizer.count);
  double *scales = RD_NEW(double, equalizer.count), *levels = RD_NEW(double, count);
  for (int k = 0; k < equalizer.count; k++) {
    analog[k] = prototype_of(equalizer.filters[k], rate);
    scales[k] = 1 / rd_eq_tangent(fmin(equalizer.filters[k].frequency, rate / 2), rate);
  }
  for (int i = 0; i < count; i++) {
    double t = rd_eq_tangent(frequencies[i], rate), power = 1;
    for (int k = 0; k < equalizer.count; k++) {
      const double *terms = analog[k].terms;
      double omega = t * scales[k];
      f64x2 real = (f64x2){terms[0], terms[3]} - (f64x2){terms[2], terms[5]} * (omega * omega);
      f64x2 imaginary = (f64x2){terms[1], terms[4]} * omega;
      f64x2 sides = real * real + imaginary * imaginary;
      power *= sides.x / sides.y;
    }
    levels[i] = RD_DB_PER_LOG_POWER * log(power + NULL_POWER);
  }
  return levels;
}

double *rd_eq_probes(rd_equalizer equalizer, int *count) {
  double rate = equalizer.sample_rate, span = log(0.4999 * rate / LOWEST_PROBE);
  double *probes = RD_NEW(double, SPREAD_PROBES + PROBES_A_FILTER * equalizer.count);
  int n = 0;
  for (; n < SPREAD_PROBES; n++) probes[n] = LOWEST_PROBE * exp(span * n / (SPREAD_PROBES - 1));
  // Near Nyquist, or with a high Q, a filter is narrower than those steps.
  for (int k = 0; k < equalizer.count; k++) {
    rd_eq_filter filter = equalizer.filters[k];
    double t = rd_eq_tangent(fmin(filter.frequency, rate / 2), rate);
    for (int i = -PROBES_A_FILTER / 2; i <= PROBES_A_FILTER / 2; i++)
      probes[n++] = atan(t * exp(i / (32 * fmax(filter.q, 1)))) * rate / RD_PI;
  }
  *count = n;
  return probes;
}

double rd_eq_preamp(rd_equalizer equalizer, double step_db) {
  // What the probes may miss of a peak, as a share of it.
  const double unseen = 1e-3;
  int count;
  const double *probes = rd_eq_probes(equalizer, &count);
  const double *levels = rd_eq_levels(equalizer, probes, count);
  double peak = 0;
  for (int i = 0; i < count; i++) peak = fmax(peak, levels[i]);
  return peak < 1e-9 ? 0 : rd_eq_multiple(-ceil(peak * (1 + unseen) / step_db), step_db);
}
