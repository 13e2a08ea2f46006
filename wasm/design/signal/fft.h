// Double-precision FFTs on KissFFT. Plans live in the arena; make one and reuse it.
// The inverse divides by the size, so that it undoes the forward transform.
#pragma once

#include "design/core/core.h"

enum { RD_MAX_FFT_SIZE = 1 << 25 };

// The smallest size of at least `minimum` that a plan takes: 4 times 2^a 3^b 5^c.
int rd_fft_size(double minimum);
int rd_power_of_two(double minimum);

typedef struct rd_real_fft rd_real_fft;
rd_real_fft *rd_real_fft_new(int size);
// Pads `count` samples with zeros (or cuts them) to the plan's size; writes size / 2 + 1 bins.
void rd_real_fft_forward(rd_real_fft *plan, const double *samples, int count, rd_complex *bins);
void rd_real_fft_inverse(rd_real_fft *plan, const rd_complex *bins, double *samples);
