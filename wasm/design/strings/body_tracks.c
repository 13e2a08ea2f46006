#include "design/strings/body_tracks.h"

#include "design/filters/spectrum.h"
#include "design/linalg/vector.h"

enum { HOPS_A_FRAME = 4, LEAST_PERIODS = 4, LEAST_FRAMES = 4 };
static const double FRAME_SECONDS = 0.04;
// A line is fitted until the track has fallen to this share of its power: 30 dB.
static const double FITTED_RANGE = 1e-3;

typedef struct {
  int hop, size, frames;
  rd_complex *atom;   // the window times the partial, from the start of a frame
  rd_complex *values; // the complex amplitude at the start of each frame
} track;

// The last frames run past the end of the signal.
RD_COMPACT static track follow(const double *samples, int count, double sample_rate, double angle) {
  double size = fmax(FRAME_SECONDS * sample_rate, LEAST_PERIODS * RD_TWO_PI / angle);
  track self = {.hop = (int)rd_clamp(size / HOPS_A_FRAME, 1, count)};
  self.size = HOPS_A_FRAME * self.hop;
  self.frames = (count + self.hop - 1) / self.hop;
  self.atom = RD_NEW(rd_complex, self.size);
  self.values = RD_NEW(rd_complex, self.frames);
  for (int n = 0; n < self.size; n++) {
    self.atom[n] = (1 - cos(RD_TWO_PI * (n + 0.5) / self.size)) * rd_phasor(angle * n);
  }
  for (int frame = 0; frame < self.frames; frame++) {
    int start = frame * self.hop;
    rd_complex sum = 0;
    for (int n = 0; n < rd_min(self.size, count - start); n++) {
      sum += samples[start + n] * conj(self.atom[n]);
    }
    self.values[frame] = sum * (2.0 / self.size);
  }
  return self;
}

RD_COMPACT rd_complex rd_pole_of_track(const double *samples, int count, double sample_rate,
                                       rd_complex pole) {
  rd_mark mark = rd_arena_mark();
  track self = follow(samples, count, sample_rate, cimag(pole));
  // The first frame holds the damped modes too.
  const rd_complex *values = self.values + 1;
  int frames = self.frames - 1 - HOPS_A_FRAME;
  while (frames > LEAST_FRAMES && rd_norm(values[frames - 1]) < FITTED_RANGE * rd_norm(values[0])) {
    frames--;
  }
  // Linear regression on the logarithm, whose imaginary part is the unwrapped phase.
  rd_complex expected = rd_phasor(cimag(pole) * self.hop);
  rd_complex logarithm = 0;
  rd_complex moment = 0;
  for (int frame = 1; frame < frames; frame++) {
    rd_complex change = values[frame] / (values[frame - 1] * expected);
    logarithm += rd_cmplx(log(rd_norm(change)) / 2, carg(change));
    moment += (frame - (frames - 1) / 2.0) * logarithm;
  }
  rd_release(mark);
  if (frames < LEAST_FRAMES) return pole;
  double spread = frames * ((double)frames * frames - 1) / 12;
  return rd_cmplx(0, cimag(pole)) + moment / (spread * self.hop);
}

RD_COMPACT void rd_subtract_track(double *samples, int count, double sample_rate, double angle) {
  rd_mark mark = rd_arena_mark();
  track self = follow(samples, count, sample_rate, angle);
  for (int frame = 0; frame < self.frames; frame++) {
    int start = frame * self.hop;
    for (int n = 0; n < rd_min(self.size, count - start); n++) {
      samples[start + n] -= creal(rd_cmul(self.values[frame], self.atom[n])) / HOPS_A_FRAME;
    }
  }
  rd_release(mark);
}
