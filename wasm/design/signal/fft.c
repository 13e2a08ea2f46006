#include "design/signal/fft.h"
#include "design/core/arena.h"

#include <kiss_fftr.h>
#include <string.h>

// Twiddles cost more than a transform, so a plan holds the forward ones only.
struct rd_real_fft {
  int size;
  kiss_fftr_cfg kiss;
  double *samples;
  rd_complex *bins;
};

static void check_size(double size) {
  if (!(size <= RD_MAX_FFT_SIZE)) {
    rd_fail(RD_LIMIT_EXCEEDED, "the input needs an FFT of %g points; the limit is %d", size,
            RD_MAX_FFT_SIZE);
  }
}

int rd_fft_size(double minimum) {
  check_size(minimum);
  return 4 * kiss_fft_next_fast_size(rd_max(1, (int)ceil(minimum / 4)));
}

int rd_power_of_two(double minimum) {
  check_size(minimum);
  int size = 4;
  while (size < minimum) size *= 2;
  return size;
}

rd_real_fft *rd_real_fft_new(int size) {
  check_size(size);
  size_t bytes = 0;
  kiss_fftr_alloc(size, 0, NULL, &bytes);
  rd_real_fft *plan = RD_NEW(rd_real_fft, 1);
  plan->size = size;
  plan->kiss = kiss_fftr_alloc(size, 0, rd_allocate(bytes, 1), &bytes);
  plan->samples = RD_NEW(double, size);
  plan->bins = RD_NEW(rd_complex, size / 2.0 + 1);
  return plan;
}

void rd_real_fft_forward(rd_real_fft *plan, const double *samples, int count, rd_complex *bins) {
  if (count < plan->size) {
    memcpy(plan->samples, samples, count * sizeof(double));
    memset(plan->samples + count, 0, (plan->size - count) * sizeof(double));
    samples = plan->samples;
  }
  kiss_fftr(plan->kiss, samples, (kiss_fft_cpx *)bins);
}

// Through the Hartley transform, re - im of the spectrum, which is its own inverse.
void rd_real_fft_inverse(rd_real_fft *plan, const rd_complex *bins, double *samples) {
  int size = plan->size;
  int half = size / 2;
  plan->samples[0] = creal(bins[0]);
  plan->samples[half] = creal(bins[half]);
  for (int k = 1; k < half; k++) {
    plan->samples[k] = creal(bins[k]) - cimag(bins[k]);
    plan->samples[size - k] = creal(bins[k]) + cimag(bins[k]);
  }
  kiss_fftr(plan->kiss, plan->samples, (kiss_fft_cpx *)plan->bins);
  double scale = 1.0 / size;
  samples[0] = creal(plan->bins[0]) * scale;
  samples[half] = creal(plan->bins[half]) * scale;
  for (int n = 1; n < half; n++) {
    samples[n] = (creal(plan->bins[n]) - cimag(plan->bins[n])) * scale;
    samples[size - n] = (creal(plan->bins[n]) + cimag(plan->bins[n])) * scale;
  }
}
