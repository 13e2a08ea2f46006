// A partial that beats or drifts is fitted by several modes, and only their sum is held to the
// recording. One of them may then hardly decay at all, and is left as a drone once the others are
// gone. So each takes the fastest decay that the late level of its partial could stand for: the
// slope of a line through that level in dB, and more by as much as the level strays from the line.
// A mode that is alone in its partial is that line, and keeps its decay.
#include "design/modes/joint/tails.h"

// Modes within this share of their frequency are one partial, as are those that the recording is
// too short to part.
static const double PARTIAL_WIDTH = 0.005;
// The level is taken at so many times, from this share of the recording on: after the prompt sound.
enum { TIMES = 24 };
static const double LATE_START = 0.25;
// In deviations of the level from its line: the fall that a beat could have hidden.
static const double HIDDEN_FALL = 2;
// In time constants over the recording. A mode that falls by 17 dB has shown its own decay.
static const double SHOWN = 2;
// A t60 that is not shown is at most a large bell's, in seconds, and this many recordings long: hum
// that passes for a mode does not decay at all.
static const double LONGEST_T60 = 60, LONGEST_EXTRAPOLATION = 10;

// In nepers.
static double level_of_partial(const rd_fit *fit, double angle, double time) {
  double reach = PARTIAL_WIDTH * angle + RD_TWO_PI / fit->natural_length, power = 1e-300;
  for (int channel = 0; channel < fit->recording.channels; channel++) {
    rd_complex sum = 0;
    for (int k = 0; k < fit->count; k++) {
      rd_complex pole = fit->terms[k].atom.pole;
      if (fit->terms[k].is_hum || fabs(cimag(pole) - angle) > reach) continue;
      sum += rd_cmul(rd_amplitudes_of(fit, k)[channel], cexp(pole * time));
    }
    power += rd_norm(sum);
  }
  return log(power) / 2;
}

// In time constants over the recording.
static double decay_of_partial(const rd_fit *fit, double angle) {
  double sum = 0, sum_xx = 0, sum_xy = 0, sum_yy = 0;
  for (int i = 0; i < TIMES; i++) {
    double x = (1 - LATE_START) * ((i + 0.5) / TIMES - 0.5);
    double y = level_of_partial(fit, angle, ((1 + LATE_START) / 2 + x) * fit->natural_length);
    sum += y;
    sum_xx += x * x;
    sum_xy += x * y;
    sum_yy += y * y;
  }
  double strayed = fmax(sum_yy - sum * sum / TIMES - sum_xy * sum_xy / sum_xx, 0) / TIMES;
  // A rise is half of a slow beat, whose fall is still to come.
  return fabs(sum_xy / sum_xx) + HIDDEN_FALL * sqrt(strayed) / (1 - LATE_START);
}

void rd_bound_tails(rd_fit *fit) {
  double seconds = fit->natural_length / fit->recording.rate;
  double least = RD_LN_1000 / fmin(LONGEST_T60 / seconds, LONGEST_EXTRAPOLATION);
  rd_fit_term *end = fit->terms + fit->count;
  for (rd_fit_term *term = fit->terms; term < end; term++) {
    if (term->is_hum) continue;
    double decay = fmax(decay_of_partial(fit, cimag(term->atom.pole)), least);
    term->slowest = fmax(term->slowest, fmin(decay, SHOWN) / fit->natural_length);
  }
  for (rd_fit_term *term = fit->terms; term < end; term++) rd_move_pole(fit, term, term->atom.pole);
}
