#include "design/strings/twins.h"

#include "design/core/arena.h"
#include "design/linalg/solve.h"
#include "design/strings/loop.h"
#include "design/strings/partials.h"

// Two modes must leave no more than this part of the error in dB that one does, and that error
// must be worth removing. They must not cancel each other by more than the last factor.
static const double ERROR_SHARE = 0.8, LEAST_ERROR = 0.05, LARGEST_SHARE = 3;
static const double WIDEST_SPLIT = 0.02; // of the frequency
// Of the partial's mean decay. A slower mode would ring on long after what was measured.
static const double LEAST_DECAY_SHARE = 0.5;
enum { LEAST_FRAMES = 32, MOST_POINTS = 160, STEPS = 20 };
// A step moves a pole by at most this much over the track, in nepers or radians.
static const double LONGEST_STEP = 1.5;

// Where the second mode starts: turns over the track against the first, and the factor on its
// decay.
static const double STARTS[][2] = {{0, 4}, {0, 0.3}, {1, 1}, {-1, 1}, {3, 1.5}, {-3, 1.5}};
// How much of the decay is undone by weights, so that the late part counts as it does in dB.
static const double UNDONE[] = {0.4, 0.8};

// The mean distance between the levels of the track and of the modes, in nepers.
static double envelope_error(const rd_track *self, rd_modes modes, double sample_rate) {
  double sum = 0;
  for (int m = 0; m < self->count; m++) {
    double at = (self->start + m * self->hop) * sample_rate;
    rd_complex value = 0;
    for (int i = 0; i < modes.count; i++)
      value += rd_cmul(modes.amplitudes[i], cexp(modes.poles[i] * at));
    sum += fabs(rd_track_level(self, value) - rd_track_level(self, self->values[m]));
  }
  return sum / self->count;
}

// Gauss-Newton on the complex track. Time runs from 0 to 1 over it, and poles are offsets from
// `pole`. The amplitudes start at 0, so the first step solves for them alone.
static rd_modes fit_pair(const rd_track *self, rd_complex pole, const double start[2],
                         double undone, double sample_rate) {
  double span = self->count * self->hop * sample_rate;
  double fall = -creal(pole) * span;
  rd_complex *poles = RD_NEW(rd_complex, 2), *amplitudes = RD_NEW(rd_complex, 2);
  poles[1] = rd_cmplx((1 - start[1]) * fmax(fall, 1), RD_TWO_PI * start[0]);
  int stride = self->count / MOST_POINTS + 1, points = self->count / stride;
  rd_mark mark = rd_arena_mark();
  // Real and imaginary parts take turns, in the rows and in the unknowns.
  rd_matrix slopes = rd_matrix_new(2 * points, 8), misses = rd_matrix_new(2 * points, 1);
  for (int step = 0; step < STEPS; step++) {
    for (int point = 0; point < points; point++) {
      double time = (double)point * stride / self->count;
      double weight = exp((undone - 1) * fall * time);
      rd_complex miss = rd_cmul(self->values[point * stride], cexp(-pole * span * time)) * weight;
      for (int i = 0; i < 4; i++) {
        rd_complex shape = weight * cexp(poles[i / 2] * time);
        rd_complex mode = rd_cmul(amplitudes[i / 2], shape);
        rd_complex slope = i % 2 ? time * mode : shape;
        if (i % 2) miss -= mode;
        ((rd_complex *)RD_ROW(slopes, 2 * point))[i] = conj(slope);
        ((rd_complex *)RD_ROW(slopes, 2 * point + 1))[i] = rd_cmplx(cimag(slope), creal(slope));
      }
      ((rd_complex *)misses.values)[point] = miss;
    }
    const rd_complex *moves = (rd_complex *)rd_least_squares(slopes, misses, 1e-6).x.values;
    double scale = 1 / fmax(1, fmax(cabs(moves[1]), cabs(moves[3])) / LONGEST_STEP);
    for (int i = 0; i < 2; i++) {
      amplitudes[i] += scale * moves[2 * i];
      poles[i] += scale * moves[2 * i + 1];
      poles[i] = rd_cmplx(fmin(creal(poles[i]), (1 - LEAST_DECAY_SHARE) * fall), cimag(poles[i]));
    }
  }
  rd_release(mark);
  for (int i = 0; i < 2; i++) {
    poles[i] = pole + poles[i] * (1 / span);
    amplitudes[i] = rd_cmul(amplitudes[i], cexp(-poles[i] * self->start * sample_rate));
  }
  return (rd_modes){.count = 2, .channels = 1, .poles = poles, .amplitudes = amplitudes};
}

static bool is_plausible(rd_modes pair, rd_complex pole) {
  double sum = cabs(pair.amplitudes[0] + pair.amplitudes[1]);
  for (int i = 0; i < 2; i++) {
    bool is_near = cabs(pair.poles[i] - pole) < WIDEST_SPLIT * cimag(pole);
    if (!is_near || !(cabs(pair.amplitudes[i]) < LARGEST_SHARE * sum)) return false;
  }
  return true;
}

rd_modes rd_modes_of_partial(const rd_peak *peak, double sample_rate, bool may_split) {
  const rd_track *self = peak->track;
  rd_complex pole = rd_pole_of_peak(peak, sample_rate);
  rd_modes best = {.count = 1,
                   .channels = 1,
                   .poles = RD_COPY(rd_complex, &pole, 1),
                   .amplitudes = RD_COPY(rd_complex, &peak->amplitude, 1)};
  double least_error = ERROR_SHARE * envelope_error(self, best, sample_rate);
  if (!may_split || self->count < LEAST_FRAMES || least_error < LEAST_ERROR) return best;
  for (int trial = 0; trial < 2 * RD_LENGTH_OF(STARTS); trial++) {
    rd_modes pair = fit_pair(self, pole, STARTS[trial / 2], UNDONE[trial % 2], sample_rate);
    double error = envelope_error(self, pair, sample_rate);
    if (!is_plausible(pair, pole) || !(error < least_error)) continue;
    least_error = error;
    best = pair;
  }
  // The more prominent has the taller peak in the spectrum.
  if (best.count == 2 && cabs(best.amplitudes[0]) * creal(best.poles[1]) >
                             cabs(best.amplitudes[1]) * creal(best.poles[0])) {
    rd_swap((double *)best.amplitudes, (double *)(best.amplitudes + 1), 2);
    rd_swap((double *)best.poles, (double *)(best.poles + 1), 2);
  }
  return best;
}
