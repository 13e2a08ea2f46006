#include "design/strings/partials.h"

#include "design/core/arena.h"
#include "design/signal/fft.h"
#include "design/signal/spectrum.h"

enum { FRAME_PERIODS = 8, HOPS_A_FRAME = 4, LEAST_FRAMES = 4, FREQUENCY_STEPS = 40 };
static const double SHORTEST_FRAME_SECONDS = 0.012;
// A decay is measured until the partial has fallen by 35 dB, or is within 10 dB of the noise:
// that is the part that is heard in music, and noise would lengthen it.
static const double FITTED_RANGE = 3e-4, LEAST_HEADROOM = 10;
static const double LONGEST_T60 = 100;

// The angle a frame, within `reach` of `angle`, at which the track's spectrum is largest.
static double strongest_angle(const rd_complex *values, int count, double angle, double reach) {
  for (int pass = 0; pass < 3; pass++, reach *= 2.0 / FREQUENCY_STEPS) {
    double centre = angle, best = 0;
    for (int step = -FREQUENCY_STEPS; step <= FREQUENCY_STEPS; step++) {
      double trial = centre + reach * step / FREQUENCY_STEPS;
      rd_complex turn = rd_phasor(trial), sum = 0;
      for (int m = 0; m < count; m++) {
        sum = rd_cmul(sum, turn) + values[m] * ((m + 0.5) * (count - m - 0.5));
      }
      if (rd_norm(sum) <= best) continue;
      best = rd_norm(sum);
      angle = trial;
    }
  }
  return angle;
}

// Cuts the track to where it decays freely, and above its floor.
static void cut(rd_track *self, double settled) {
  int first = 0;
  for (int m = 0; m < self->count / 4; m++) {
    if (rd_norm(self->values[m]) > rd_norm(self->values[first]) && m * self->hop < settled)
      first = m;
  }
  self->floor =
      fmax(FITTED_RANGE * rd_norm(self->values[first]), LEAST_HEADROOM * exp(self->noise));
  // It ends where it has been above the floor for the most frames more than below, so that neither
  // the dip of a beat nor a later stray peak decides.
  int end = first;
  for (int m = first, balance = 0, best = 0; m < self->count; m++) {
    balance += rd_norm(self->values[m]) > self->floor ? 1 : -1;
    if (balance <= best) continue;
    best = balance;
    end = m + 1;
  }
  first = (int)rd_clamp((settled - self->start) / self->hop, first, first + (end - first) / 8.0);
  self->values += first;
  self->start += first * self->hop;
  self->count = end - first;
}

double rd_track_level(const rd_track *self, rd_complex value) {
  return log(fmax(rd_norm(value), self->floor / 4)) / 2;
}

// A straight line through the level in dB.
static void measure(rd_peak *peak, const rd_track *self) {
  int count = self->count;
  double middle = (count - 1) / 2.0, mean = 0, moment = 0;
  for (int m = 0; m < count; m++) {
    double level = rd_track_level(self, self->values[m]);
    mean += level / count;
    moment += (m - middle) * level;
  }
  double slope = 12 * moment / (count * ((double)count * count - 1) * self->hop);
  double turn = RD_TWO_PI * self->hop;
  double reach = fmin(RD_PI / 4, 8 * RD_PI / count);
  peak->frequency = strongest_angle(self->values, count, turn * peak->frequency, reach) / turn;
  peak->decay = fmax(-slope, RD_LN_1000 / LONGEST_T60);
  peak->amplitude = exp(mean + peak->decay * (self->start + middle * self->hop)) *
                    rd_phasor(carg(self->values[0]) - RD_TWO_PI * peak->frequency * self->start);
  peak->track = self;
}

void rd_measure_partials(const rd_recording *note, rd_harmonics *series, double settled) {
  double seconds = fmax(FRAME_PERIODS / series->frequency, SHORTEST_FRAME_SECONDS);
  int hop = (int)(seconds * note->rate / HOPS_A_FRAME) + 1;
  int length = HOPS_A_FRAME * hop;
  int frames = rd_max(0, note->length / hop - HOPS_A_FRAME + 1);
  int size = rd_fft_size(2 * length);
  rd_real_fft *plan = rd_real_fft_new(size);
  rd_complex *bins = RD_NEW(rd_complex, size + 1); // the half above the Nyquist frequency stays 0
  double *window = RD_NEW(double, length);
  double *frame = RD_NEW(double, length);
  // A squared Hann window, scaled so that a sinusoid reads as its amplitude.
  for (int n = 0; n < length; n++)
    window[n] = pow(sin(RD_PI * (n + 0.5) / length), 4) * 16 / (3 * length);
  rd_track *tracks = RD_NEW(rd_track, RD_MAX_PARTIALS + 1);
  for (int n = 1; n <= RD_MAX_PARTIALS; n++) {
    if (!series->partials[n]) continue;
    tracks[n] = (rd_track){.values = RD_NEW(rd_complex, frames + 1),
                           .count = frames,
                           .start = (length - 1) / (2 * note->rate),
                           .hop = hop / note->rate};
  }

  int half_spacing = (int)(series->frequency / 2 * size / note->rate + 0.5);
  for (int m = 0; m < frames; m++) {
    for (int n = 0; n < length; n++) frame[n] = window[n] * note->samples[m * hop + n];
    rd_real_fft_forward(plan, frame, length, bins);
    for (int n = 1; n <= RD_MAX_PARTIALS; n++) {
      if (!series->partials[n]) continue;
      int bin = (int)(series->partials[n]->frequency * size / note->rate + 0.5);
      tracks[n].values[m] = rd_cmul(bins[bin], rd_phasor(RD_PI * bin * (length - 1) / size));
      // The mean is taken in dB, which the attack hardly moves.
      tracks[n].noise += log(rd_norm(bins[bin + half_spacing]) + 1e-30) / frames;
    }
  }
  for (int n = 1; n <= RD_MAX_PARTIALS; n++) {
    if (!series->partials[n]) continue;
    cut(tracks + n, settled);
    if (tracks[n].count >= LEAST_FRAMES)
      measure(series->partials[n], tracks + n);
    else
      series->partials[n] = NULL;
  }
}
