// An analog system's impulse response as an FIR filter.
#include "design/linalg/complex_matrix.h"
#include "design/systems/analysis/impulse.h"
#include "design/systems/conversions/convert.h"
#include "design/systems/conversions/realize.h"
#include "design/systems/discretization/methods.h"
#include "design/systems/forms/poles.h"
#include "design/systems/forms/roots.h"
#include "design/systems/forms/states.h"

enum { LOWPASS_ORDER = 21, SHORTEST_DEFAULT = 64 };

// An inverse Chebyshev lowpass, 100 dB down from half the sample rate on and 3 dB down at 0.43 of
// the rate. Its order is odd, so its response has no impulse.
static const rd_system *antialias_lowpass(double sample_rate) {
  const double stopband_gain = 1e-5;
  double edge = RD_PI * sample_rate, growth = pow(2 / stopband_gain, 1.0 / LOWPASS_ORDER);
  rd_system *zpk = rd_zpk_new(rd_roots_new(LOWPASS_ORDER), rd_roots_new(LOWPASS_ORDER), 1, 0);
  for (int k = 0; 2 * k < LOWPASS_ORDER; k++) {
    double angle = RD_PI * k / LOWPASS_ORDER;
    rd_complex pole = rd_cdiv(-2 * edge, rd_cmplx((growth - 1 / growth) * cos(angle),
                                                  (growth + 1 / growth) * sin(angle)));
    rd_add_root(&zpk->poles, pole);
    if (k > 0) rd_add_root(&zpk->zeros, rd_cmplx(0, edge / sin(angle)));
    zpk->gain *= k > 0 ? rd_norm(pole * sin(angle) / edge) : -creal(pole);
  }
  return zpk;
}

// Twice the slowest t60, so that a taper of the second half starts 60 dB down. A system that never
// decays gets a second.
static int natural_length(const rd_system *analog, double sample_rate) {
  rd_roots poles = rd_poles(analog);
  double seconds = 0, scale = rd_largest_root(poles);
  for (int i = 0; i < poles.count; i++) {
    rd_complex pole = poles.values[i];
    bool decays = creal(pole) < 0 && !rd_is_lossless(pole, false, scale);
    seconds = fmax(seconds, decays ? -2 * RD_LN_1000 / creal(pole) : 1);
  }
  return (int)rd_clamp(ceil(seconds * sample_rate), SHORTEST_DEFAULT, RD_MAX_TAPS);
}

rd_system *rd_sampled_response(const rd_system *analog, double sample_rate, int length,
                               double taper, bool is_bandlimited) {
  if (is_bandlimited) {
    analog = rd_ss_in_series(rd_realize(antialias_lowpass(sample_rate)),
                             rd_realize(analog->kind == RD_TF ? rd_factor(analog) : analog));
  }
  if (length == 0) length = natural_length(analog, sample_rate);
  rd_polynomial taps = {
      .count = length,
      .values = rd_impulse_response(rd_sample_states(analog, sample_rate, false), length)};
  // The right half of a Hann window, which reaches 0 just after the last tap.
  double fade = taper * length;
  for (int n = 0; n < length; n++) {
    if (length - n < fade) taps.values[n] *= (1 - cos(RD_PI * (length - n) / fade)) / 2;
  }
  return rd_tf_new(taps, rd_polynomial_from(&(double){1}, 1), sample_rate);
}
