#include "design/strings/body_poles.h"

#include "design/core/fft.h"
#include "design/filters/invfreq.h"
#include "design/filters/prony.h"
#include "design/filters/spectrum.h"
#include "design/filters/warp.h"
#include "design/strings/body_tracks.h"

enum { ZERO_PADDING = 8, TRIES_A_POLE = 16, FIT_POINTS = 33, FIT_ZEROS = 3, FIT_ITERATIONS = 4 };
enum { POLES_A_PEAK = 4, MOST_ORDER = 256, MOST_PREDICTED = 8192 };
// A response that is cut off has ripples in its spectrum, so it is first damped by this much over
// its length. The damping is known, and is taken off the result.
static const double TAPER_NEPERS = 4;

typedef struct {
  int size;
  double *power;
} spectrum;

// The distance in bins at which the power has halved, or infinity if a taller peak comes first.
RD_COMPACT static double half_width(spectrum of, int peak, int direction) {
  double half = of.power[peak] / 2;
  for (int bin = peak + direction; bin > 0 && bin < of.size / 2; bin += direction) {
    double power = of.power[bin];
    if (power > of.power[peak]) break;
    if (power > half) continue;
    return (bin - peak) * direction - (half - power) / (of.power[bin - direction] - power);
  }
  return INFINITY;
}

// Its place is that of a parabola through three levels in dB.
RD_COMPACT static rd_complex pole_of_peak(spectrum of, int peak) {
  double below = half_width(of, peak, -1);
  double above = half_width(of, peak, 1);
  // Other modes widen one side of a peak and narrow the other, in about the same ratio.
  double width = fmin(sqrt(below * above), 2 * fmin(below, above));
  double rise = log(of.power[peak] / of.power[peak - 1]);
  double fall = log(of.power[peak] / of.power[peak + 1]);
  double place = peak + (rise - fall) / (2 * (rise + fall));
  return rd_cmplx(isfinite(below + above) ? -width : NAN, place) * (RD_TWO_PI / of.size);
}

// The weighting is 1 within a bandwidth of the peak, and 0 elsewhere. The zeros absorb the skirts
// of other modes.
RD_COMPACT static rd_complex fit_two_poles(const rd_complex *bins, int size, rd_complex pole) {
  double omegas[FIT_POINTS];
  rd_complex response[FIT_POINTS];
  for (int i = 0; i < FIT_POINTS; i++) {
    double omega = cimag(pole) + creal(pole) * (2 - 4.0 * i / (FIT_POINTS - 1));
    int bin = (int)rd_clamp(omega * size / RD_TWO_PI + 0.5, 0, size / 2.0);
    omegas[i] = RD_TWO_PI * bin / size;
    response[i] = bins[bin];
  }
  rd_response_points points = {FIT_POINTS, omegas, response, NULL};
  const double *a = rd_invfreqz(points, FIT_ZEROS, 2, FIT_ITERATIONS).a.values;
  return rd_cmplx(log(a[2]) / 2, atan2(sqrt(4 * a[2] - a[1] * a[1]), -a[1]));
}

RD_COMPACT static rd_modes poles_of_peaks(const double *samples, int count, double sample_rate,
                                          int wanted, rd_estimator estimator) {
  double taper = TAPER_NEPERS / count;
  double *tapered = RD_NEW(double, count);
  for (int n = 0; n < count; n++) tapered[n] = samples[n] * exp(-taper * n);
  int size = rd_fft_size((double)ZERO_PADDING * count);
  int last = size / 2;
  rd_complex *bins = RD_NEW(rd_complex, last + 1);
  rd_real_fft_forward(rd_real_fft_new(size), tapered, count, bins);
  spectrum whole = {size, RD_NEW(double, last + 1)};
  for (int bin = 0; bin <= last; bin++) whole.power[bin] = rd_norm(bins[bin]);

  int peak_count = 0;
  int *peaks = RD_NEW(int, last);
  double *heights = RD_NEW(double, last);
  for (int bin = 1; bin < last; bin++) {
    if (whole.power[bin] <= whole.power[bin - 1] || whole.power[bin] < whole.power[bin + 1])
      continue;
    peaks[peak_count] = bin;
    heights[peak_count++] = whole.power[bin];
  }
  const int *order = rd_sort_order(heights, peak_count);

  rd_modes found = {.channels = 1, .poles = RD_NEW(rd_complex, wanted)};
  int last_tried = rd_max(peak_count - TRIES_A_POLE * wanted, 0);
  for (int i = peak_count - 1; i >= last_tried && found.count < wanted; i--) {
    rd_complex pole = pole_of_peak(whole, peaks[order[i]]);
    if (!isfinite(rd_norm(pole))) continue;
    if (estimator == RD_BY_INVFREQZ) pole = fit_two_poles(bins, size, pole);
    pole += taper;
    if (estimator == RD_BY_DECAY) pole = rd_pole_of_track(samples, count, sample_rate, pole);
    // Two peaks may lead to one mode.
    bool is_new = true;
    for (int k = 0; k < found.count; k++) is_new &= !(cabs(found.poles[k] - pole) < -creal(pole));
    if (is_new) found.poles[found.count++] = pole;
  }
  return found;
}

// The spare poles fit the rest of the spectrum, which leaves the others free to fit the peaks.
RD_COMPACT static rd_modes poles_of_predictor(const double *samples, int count, double sample_rate,
                                              int wanted) {
  double warp = rd_bark_warp(sample_rate);
  // Warping speeds up the lowest frequencies most, and they must not reach the end of the response.
  int length = (int)rd_clamp(count / rd_warp_slope(0, warp), 4, MOST_PREDICTED);
  int order = rd_min(rd_min(POLES_A_PEAK * wanted, MOST_ORDER), length / 4);
  const double *warped = rd_warp_signal(samples, count, warp, length);
  rd_roots roots = rd_polynomial_roots(rd_prony(warped, length, order, order).a);
  for (int i = 0; i < roots.count; i++) {
    rd_complex root = rd_warp_root(roots.values[i], -warp);
    roots.values[i] = rd_cmplx(log(rd_norm(root)) / 2, carg(root));
  }
  return (rd_modes){.count = roots.count, .channels = 1, .poles = roots.values};
}

rd_modes rd_estimate_poles(const double *samples, int count, double sample_rate, int wanted,
                           rd_estimator estimator) {
  return estimator == RD_BY_PREDICTION
             ? poles_of_predictor(samples, count, sample_rate, wanted)
             : poles_of_peaks(samples, count, sample_rate, wanted, estimator);
}
