#include "design/bodies/tracks.h"

#include "design/core/arena.h"
#include "design/linalg/vector.h"
#include "design/signal/spectrum.h"

enum { HOPS_A_FRAME = 4, LEAST_PERIODS = 4 };
static const double FRAME_SECONDS = 0.04;

void rd_subtract_track(double *samples, int count, double sample_rate, double angle) {
  double wanted_size = fmax(FRAME_SECONDS * sample_rate, LEAST_PERIODS * RD_TWO_PI / angle);
  int hop = (int)rd_clamp(wanted_size / HOPS_A_FRAME, 1, count);
  int size = HOPS_A_FRAME * hop;
  rd_mark mark = rd_arena_mark();
  double *cosine = RD_NEW(double, size);
  double *sine = RD_NEW(double, size);
  for (int n = 0; n < size; n++) {
    rd_complex windowed = (1 - cos(RD_TWO_PI * (n + 0.5) / size)) * rd_phasor(angle * n);
    cosine[n] = creal(windowed);
    sine[n] = cimag(windowed);
  }
  const double *before = RD_COPY(double, samples, count);
  double gain = -2.0 / (size * HOPS_A_FRAME);
  for (int start = 0; start < count; start += hop) {
    int length = rd_min(size, count - start);
    rd_add_scaled(samples + start, gain * rd_dot(before + start, cosine, length), cosine, length);
    rd_add_scaled(samples + start, gain * rd_dot(before + start, sine, length), sine, length);
  }
  rd_release(mark);
}
