#include "design/modes/steady.h"
#include "tune.h"

#include "design/linalg/vector.h"

// In time constants over the recording: a fall of under 1 dB.
static const double STEADY = 0.1;
enum { MAINS_HARMONICS = 20 };
static const double MAINS_TOLERANCE = 0.004;
// The sound is over once its energy has fallen to this share.
static const double DIED_AWAY = 0.003;
static const double SHORTEST_LEAD_IN = 0.03; // seconds
// A t60 is at most this many seconds, or recordings long, whichever is more.
static const double LONGEST_T60 = 60, LONGEST_EXTRAPOLATION = 10;

// About four standard deviations of a slow decay, in time constants over the recording.
RD_COMPACT static double decay_doubt(const rd_fit *fit, int mode, const rd_bands *noise) {
  const rd_term *term = &fit->terms[mode];
  return 2 * sqrt(rd_chance_gain(fit, noise, term->atom.pole) / fmax(term->worth, 1e-300));
}

static bool is_harmonic(double hertz, double fundamental) {
  double number = round(hertz / fundamental);
  return number <= MAINS_HARMONICS && fabs(hertz - number * fundamental) < MAINS_TOLERANCE * hertz;
}

// Whether a mode's frequency sounds at about the mode's amplitude, from `start` up to `end`.
RD_COMPACT static bool sounds_in(const rd_fit *fit, int mode, const rd_recording *recording, int start, int end) {
  rd_complex turn = cexp(rd_cmplx(0, cimag(fit->terms[mode].atom.pole)));
  double largest = 0;
  for (int channel = 0; channel < recording->channels; channel++) {
    rd_complex sum = 0;
    for (int n = start; n < end; n++) {
      double x = (n - start + 0.5) / (end - start);
      sum = rd_cmul(sum, turn) + 6 * x * (1 - x) * rd_channel(recording, channel)[n];
    }
    largest = fmax(largest, 2 * sqrt(rd_norm(sum)) / (end - start));
  }
  return fabs(largest / rd_size_of(fit, mode) - 1) < 0.4;
}

RD_COMPACT int rd_mark_hum(rd_fit *fit, const rd_bands *noise, const rd_recording *before) {
  const rd_recording *recording = &fit->recording;
  int length = fit->natural_length;
  double start = rd_energy_between(recording, 0, length / 8);
  double end = rd_energy_between(recording, length - length / 8, length);
  for (int k = 0; k < fit->count; k++) {
    rd_term *term = &fit->terms[k];
    double fall = -creal(term->atom.pole) * length;
    double hertz = cimag(term->atom.pole) * recording->rate / RD_TWO_PI;
    term->is_hum = fall < 2 && fall < STEADY + decay_doubt(fit, k, noise) && end < start / 2 &&
                   (end < DIED_AWAY * start || is_harmonic(hertz, 50) || is_harmonic(hertz, 60)) && sounds_in(fit, k, recording, length - length / 4, length);
    term->is_hum |= fall < 1 && before->length > SHORTEST_LEAD_IN * before->rate && sounds_in(fit, k, before, 0, before->length);
  }
  // Hum is never quite steady, and its drift is fitted by slow modes beside it.
  int count = 0;
  for (int k = 0; k < fit->count; k++) {
    rd_term *term = &fit->terms[k];
    for (int other = 0; other < fit->count && -creal(term->atom.pole) * length < 3; other++) {
      double distance = fabs(cimag(fit->terms[other].atom.pole - term->atom.pole)) * length;
      term->is_hum |= fit->terms[other].is_hum && distance < RD_TWO_PI &&
                      rd_size_of(fit, k) < rd_size_of(fit, other);
    }
    count += term->is_hum;
  }
  return count;
}

RD_COMPACT int rd_bound_decays(rd_fit *fit) {
  rd_mark mark = rd_arena_mark();
  rd_recording residual = rd_fit_residual(fit);
  rd_apply_metric(&fit->metric, &residual);
  int length = residual.length;
  rd_frame whole = rd_decaying_frame(0, length, 1);
  rd_bands misfit = rd_noise_floor(&whole, &residual, 0);
  double longest = fmax(LONGEST_T60 * residual.rate, LONGEST_EXTRAPOLATION * length);
  int shortened = 0;
  for (int k = 0; k < fit->count; k++) {
    rd_term *term = &fit->terms[k];
    if (term->is_hum) continue;
    double least = fmin((T[10]?T[10]:1)*decay_doubt(fit, k, &misfit), 3) / length;
    term->slowest = fmax(term->slowest, fmax(least, RD_LN_1000 / longest));
    shortened += -creal(term->atom.pole) < term->slowest;
    rd_move_term(fit, term, term->atom.pole);
  }
  rd_release(mark);
  return shortened;
}
