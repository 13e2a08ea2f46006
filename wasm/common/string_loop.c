#include "common/string_loop.h"

// The gain at dc stays this far below 1 for each sample of the shelf's time constant, which is more
// than rounding its coefficients can add.
#define GAIN_MARGIN 3e-7
// Nepers lost in one pass at the fundamental: in all, and in the shelf. At 35 dB a period no pitch
// is left to hear, and a shelf that took more than 2.6 dB there would leave no upper partials.
#define LARGEST_LOSS 4.0
#define LARGEST_SHELF_LOSS 0.3
// The rest of the fundamental's loss is left for dc, which must decay too.
#define LARGEST_SHELF_SHARE 0.8
// Keeps the shelf's pole away from the Nyquist frequency.
#define SMALLEST_SHELF_TIME 0.3

#define SHORTEST_DISPERSIVE_LOOP 7.0
#define DISPERSION_ORDER 4
// Of the loop's length. The rest stays in the delay line, which does the tuning.
#define LARGEST_DISPERSION_SHARE 0.6
// With poles at this angle an allpass's phase has no fifth-order term, so it follows the cubic of
// a stiff string furthest.
#define DISPERSION_POLE_ANGLE (RD_PI / 10)
// 11 kHz at 48 kHz. The tuning of higher partials is not heard, and would cost that of lower ones.
#define HIGHEST_MATCHED_ANGLE 1.5
#define HIGHEST_POLE_ANGLE (0.95 * RD_PI)

enum { DISPERSION_STEPS = 4, TUNING_STEPS = 3, POLE_STEPS = 5 };

f64x2 rd_loop_exp(f64x2 s) {
  return rd_exp(s.x) * (f64x2){cos(s.y), sin(s.y)};
}

static double half_tangent(double angle) {
  return sin(angle) / (1 + cos(angle));
}

// Of 1 + c1 w + c2 w^2.
static f64x2 log_polynomial(double c1, double c2, f64x2 w) {
  double re = 1 + c1 * w.x + c2 * (w.x * w.x - w.y * w.y);
  double im = (c1 + 2 * c2 * w.x) * w.y;
  return (f64x2){rd_log(re * re + im * im) / 2, atan2(im, re)};
}

f64x2 rd_loop_log_gain(const rd_loop *loop, f64x2 s) {
  const float *c = loop->coefficients;
  f64x2 z = rd_loop_exp(s);
  f64x2 w = (f64x2){z.x, -z.y} / (z.x * z.x + z.y * z.y);
  int whole = rd_loop_whole_delay(c[RD_LOOP_DELAY]).x;
  double fraction =
      rd_loop_fraction_coefficient(c[RD_LOOP_DELAY] - (float)whole, c[RD_LOOP_WARP]).x;
  double b0 = c[RD_LOOP_LOSS_B0];
  double a1 = c[RD_LOOP_DISPERSION_A1];
  double a2 = c[RD_LOOP_DISPERSION_A2];
  f64x2 sum = (f64x2){rd_log(fabs(b0)), 0} - s * (double)(whole + 1);
  sum += log_polynomial(fraction, 0, z) - log_polynomial(fraction, 0, w);
  sum += log_polynomial(c[RD_LOOP_LOSS_B1] / b0, 0, w) - log_polynomial(c[RD_LOOP_LOSS_A1], 0, w);
  f64x2 section = log_polynomial(a1, a2, z) - log_polynomial(a1, a2, w) - 2 * s;
  return sum + 2.0 * c[RD_LOOP_DISPERSION_MIX] * section;
}

// The allpasses are the bilinear transform of an analog pair, whose poles have radius `cutoff`. At
// 1 they are plain delays.
static double pole_cosine(double cutoff) {
  return cos(DISPERSION_POLE_ANGLE * (1 - cutoff * cutoff));
}

static double dispersion_lag(double cutoff, double angle) {
  double u = half_tangent(angle) / cutoff;
  return DISPERSION_ORDER * atan2(2 * pole_cosine(cutoff) * u, 1 - u * u);
}

// Stretches one high partial exactly, which holds those below it to a few percent of their stretch.
static double dispersion_cutoff(double inharmonicity, double angle, double length) {
  double turn = angle * length;
  double strength = inharmonicity * turn / (angle * angle * angle) * 2.5; // by the cubic terms
  double reach = 1.3 * rd_pow(strength, -1.0 / 3);
  double number = rd_clamp(rd_clamp(reach, 2 * angle, RD_PI), 0, HIGHEST_MATCHED_ANGLE) / angle;
  if (inharmonicity < 1e-9 || number < 1.2) return 1;
  double ratio = number * sqrt((1 + inharmonicity * number * number) / (1 + inharmonicity));
  double lowest = DISPERSION_ORDER / (LARGEST_DISPERSION_SHARE * length);
  for (int step = 0;; step++) {
    double cutoff = rd_clamp(rd_pow(1 + strength, -1.0 / 3), lowest, 1);
    if (step == DISPERSION_STEPS) return cutoff;
    double lead = ratio * dispersion_lag(cutoff, angle) - dispersion_lag(cutoff, ratio * angle);
    strength *= rd_clamp(turn * (ratio - number) / lead, 0.25, 4);
  }
}

rd_loop rd_loop_design(const rd_string *string, double sample_rate) {
  double angle = rd_clamp(RD_TWO_PI * string->frequency / sample_rate, 0, RD_PI / 2);
  double turn = string->odd_harmonics ? RD_PI : RD_TWO_PI;
  double length = turn / angle;
  double loss = rd_clamp(string->decay * length / sample_rate, 0, LARGEST_LOSS);

  // The shelf is (1 + zero S) / (1 + pole S), with S = (z - 1) / (z + 1).
  double hertz = sample_rate / RD_PI; // for |S| = 1
  double zero = rd_clamp(hertz / string->corner, SMALLEST_SHELF_TIME, INFINITY);
  double tangent = half_tangent(angle);
  double most = rd_clamp(LARGEST_SHELF_SHARE * loss, 0, LARGEST_SHELF_LOSS) *
                (1 / (tangent * tangent) + zero * zero);
  double curvature = string->damping * 1e-6 * hertz * hertz * length / sample_rate;
  double pole = sqrt(zero * zero + 2 * rd_clamp(curvature, 0, most));

  bool disperses = length >= SHORTEST_DISPERSIVE_LOOP;
  double cutoff = disperses ? dispersion_cutoff(string->inharmonicity, angle, length) : 1;
  double middle = 2 * cutoff * pole_cosine(cutoff);
  double square = cutoff * cutoff;

  rd_loop loop = {.coefficients = {
                      [RD_LOOP_WARP] = angle * angle / 4,
                      [RD_LOOP_LOSS_A1] = (1 - pole) / (1 + pole),
                      [RD_LOOP_DISPERSION_A1] = 2 * (square - 1) / (1 + middle + square),
                      [RD_LOOP_DISPERSION_A2] = (1 - middle + square) / (1 + middle + square),
                      [RD_LOOP_DISPERSION_MIX] = disperses,
                  }};
  float *c = loop.coefficients;
  f64x2 fundamental = {-loss / length, angle};
  double scale = (string->odd_harmonics ? -1 : 1) * (1.0 + c[RD_LOOP_LOSS_A1]) / 2;
  double gain = 1;
  c[RD_LOOP_DELAY] = length;
  for (int step = 0;; step++) {
    c[RD_LOOP_LOSS_B0] = gain * scale * (1 + zero);
    c[RD_LOOP_LOSS_B1] = gain * scale * (1 - zero);
    if (step == TUNING_STEPS) return loop;
    f64x2 error = rd_loop_log_gain(&loop, fundamental);
    gain = rd_clamp(gain * rd_exp(-error.x), 0, 1 - GAIN_MARGIN * (1 + zero));
    // The last step leaves the delay alone, so that the gain is right for it.
    if (step == TUNING_STEPS - 1) continue;
    c[RD_LOOP_DELAY] =
        rd_clamp(c[RD_LOOP_DELAY] + (error.y + turn) / angle, RD_LOOP_SHORTEST_DELAY, length);
  }
}

// Newton's method, with the group delay for the slope.
f64x2 rd_loop_pole(const rd_loop *loop, int number) {
  bool is_negative = loop->coefficients[RD_LOOP_LOSS_B0] < 0;
  if (is_negative && number % 2 == 0) return 0;
  const f64x2 nudge = {0, 1e-6};
  f64x2 lag = {0, number * (is_negative ? RD_PI : RD_TWO_PI)};
  f64x2 s = {0, number * 2 * sqrt((double)loop->coefficients[RD_LOOP_WARP])};
  for (int step = 0; step < POLE_STEPS && s.y < HIGHEST_POLE_ANGLE; step++) {
    f64x2 gain = rd_loop_log_gain(loop, s);
    s += (gain + lag) * nudge.y / (gain - rd_loop_log_gain(loop, s + nudge)).y;
  }
  return s.y > 0 && s.y < HIGHEST_POLE_ANGLE && s.x < 0 ? s : 0;
}
