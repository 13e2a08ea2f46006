#include "design/modes/sound/synthesis.h"

#include "design/core/arena.h"

enum { BLOCK = 256 };
// A mode is followed for this many time constants, by when it is lost in rounding.
static const double LIFETIME = 36;

rd_modes rd_modes_new(int count, int channels) {
  return (rd_modes){.count = count,
                    .channels = channels,
                    .poles = RD_NEW(rd_complex, count),
                    .amplitudes = RD_NEW(rd_complex, (double)count * channels)};
}

// Each block is a table of the pole's powers times the mode's state, so that no sample waits for
// the one before.
static void add_mode(rd_complex pole, rd_complex state, double *samples, int length) {
  double re[BLOCK];
  double im[BLOCK];
  rd_complex root = cexp(pole);
  rd_complex power = 1;
  for (int n = 0; n < BLOCK; n++) {
    re[n] = creal(power);
    im[n] = cimag(power);
    power = rd_cmul(power, root);
  }
  if (-creal(pole) * length > LIFETIME) length = (int)ceil(LIFETIME / -creal(pole));
  for (int start = 0; start < length; start += BLOCK) {
    int size = rd_min(BLOCK, length - start);
    double *block = samples + start;
    for (int n = 0; n < size; n++) block[n] += creal(state) * re[n] - cimag(state) * im[n];
    state = rd_cmul(state, power);
  }
}

void rd_add_modes(const rd_modes *modes, int channel, double gain, double *samples, int length) {
  for (int k = 0; k < modes->count; k++) {
    add_mode(modes->poles[k], gain * modes->amplitudes[k * modes->channels + channel], samples,
             length);
  }
}
