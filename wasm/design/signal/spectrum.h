// Spectra of signals. Frequencies are in radians a sample.
#pragma once

#include "design/core/core.h"

// exp(j angle).
rd_complex rd_phasor(double angle);
// The same angle, from -pi to pi.
double rd_wrap_phase(double angle);
// In place, from complex logarithms to the values.
void rd_exponentiate(rd_complex *bins, int count);

// Divides by the largest absolute value, so that squares neither overflow nor vanish, and returns
// it. Silence is left alone.
double rd_normalize_peak(double *values, int count);

// The squared magnitude at the size / 2 + 1 bins of an FFT; `size` comes from rd_fft_size.
double *rd_power_spectrum(const double *samples, int count, int size);

// The Fourier transform at any frequencies from 0 to pi, to 12 digits, for the cost of one FFT.
rd_complex *rd_spectrum_at(const double *samples, int count, const double *omegas, int points);
