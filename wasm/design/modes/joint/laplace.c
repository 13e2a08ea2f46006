// A non-uniform FFT with a Gaussian kernel (Dutt and Rokhlin, 1993), continued off the frequency
// axis. The continuation holds for a limited span of decays, so there is a ladder of spectra. Each
// rung has its slowest decay multiplied into the signal, and keeps only the samples that outlive
// it.
#include "design/modes/joint/laplace.h"

#include "design/core/arena.h"
#include "design/signal/fft.h"

enum { MAX_RUNGS = 20, REACH = 18, TAPS = 2 * REACH + 1 };
static const double KERNEL_VARIANCE = 5; // in bins squared
static const double RUNG_RATIO = 3;
static const double LIFETIME = 22; // time constants

typedef struct {
  double decay;
  int length, size;
  rd_complex *bins; // size / 2 + 1 for each channel, with time zero at the middle sample
} rung;

struct rd_laplace {
  int channels, count;
  rung rungs[MAX_RUNGS];
};

rd_laplace *rd_laplace_new(int channels, int length) {
  rd_laplace *laplace = RD_NEW(rd_laplace, 1);
  laplace->channels = channels;
  double decay = 0;
  while (decay <= RD_FASTEST_DECAY) {
    rung *next = &laplace->rungs[laplace->count++];
    next->decay = decay;
    next->length = decay > 0 ? rd_min(length, (int)ceil(LIFETIME / decay)) : length;
    next->size = rd_fft_size(2.0 * next->length);
    next->bins = RD_NEW(rd_complex, (next->size / 2.0 + 1) * channels);
    decay = decay > 0 ? decay * RUNG_RATIO : LIFETIME / length;
  }
  return laplace;
}

static void load_rung(const rung *step, const rd_recording *recording) {
  rd_mark mark = rd_arena_mark();
  rd_real_fft *plan = rd_real_fft_new(step->size);
  double *buffer = RD_NEW(double, step->size);
  int middle = step->length / 2;
  double scale = 1 / sqrt(RD_TWO_PI * KERNEL_VARIANCE);
  for (int channel = 0; channel < recording->channels; channel++) {
    const double *samples = rd_channel(recording, channel);
    for (int n = 0; n < step->length; n++) {
      double turn = RD_TWO_PI * (n - middle) / step->size;
      double taper = scale * exp(KERNEL_VARIANCE / 2 * turn * turn - step->decay * n);
      // Reversed in time, since the FFT's exponent has the opposite sign.
      buffer[n <= middle ? middle - n : step->size + middle - n] = samples[n] * taper;
    }
    rd_real_fft_forward(plan, buffer, step->size, step->bins + channel * (step->size / 2 + 1));
  }
  rd_release(mark);
}

void rd_laplace_load(rd_laplace *laplace, const rd_recording *recording) {
  for (int i = 0; i < laplace->count; i++) load_rung(&laplace->rungs[i], recording);
}

static rd_complex bin_at(const rd_complex *bins, int size, int index) {
  if (index < 0 || index >= size) index = (index % size + size) % size;
  return index <= size / 2 ? bins[index] : conj(bins[size - index]);
}

void rd_laplace_at(const rd_laplace *laplace, rd_complex pole, rd_complex *values,
                   rd_complex *slopes) {
  const rung *step = &laplace->rungs[laplace->count - 1];
  while (step > laplace->rungs && step->decay > -creal(pole)) step--;
  int middle = step->length / 2;
  double bins_per_radian = step->size / RD_TWO_PI;
  rd_complex rest = pole + step->decay;
  int first = (int)round(cimag(rest) * bins_per_radian) - REACH;
  rd_complex offset = rd_cmplx(cimag(rest), -creal(rest)) * bins_per_radian - first;
  rd_complex start = cexp(rest * middle - rd_cmul(offset, offset) / (2 * KERNEL_VARIANCE));
  rd_complex start_ratio = cexp((offset - 0.5) / KERNEL_VARIANCE);
  double shrink = exp(-1 / KERNEL_VARIANCE);

  for (int channel = 0; channel < laplace->channels; channel++) {
    const rd_complex *bins = step->bins + channel * (step->size / 2 + 1);
    rd_complex weight = start;
    rd_complex ratio = start_ratio;
    rd_complex sum = 0;
    rd_complex moment = 0;
    for (int tap = 0; tap < TAPS; tap++) {
      rd_complex term = rd_cmul(weight, bin_at(bins, step->size, first + tap));
      sum += term;
      moment += rd_cmul(term, offset - tap);
      weight = rd_cmul(weight, ratio);
      ratio *= shrink;
    }
    values[channel] = sum;
    slopes[channel] = middle * sum +
                      rd_cmplx(-cimag(moment), creal(moment)) * (bins_per_radian / KERNEL_VARIANCE);
  }
}
