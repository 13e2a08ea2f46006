// A real FFT in SIMD. KissFFT transforms the four interleaved quarters of the signal at once, one
// in each lane, and a radix-4 pass joins them.
#pragma once

#include "dsp/blocks/pool.h"

typedef struct rd_fft rd_fft;

// `size` is a power of two, 64 or more. The pool owns the plan; NULL when the pool has failed.
rd_fft *rd_fft_new(rd_pool *pool, int size);

// `re` and `im` hold bins 0 to size / 2, and need room for size / 2 + 4 values.
void rd_fft_forward(rd_fft *fft, const float *samples, float *re, float *im);
// Not normalized: it gives `size` times the signal.
void rd_fft_inverse(rd_fft *fft, const float *re, const float *im, float *samples);
