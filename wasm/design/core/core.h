// What all design code builds on: the call's memory, its failures and warnings, and plain types.
#pragma once

#include <complex.h>

#include "design/core/report.h"

typedef double complex rd_complex;

static inline rd_complex rd_cmplx(double re, double im) {
  return __builtin_complex(re, im);
}

// For hot loops: C's own product also tests every result for NaN.
static inline rd_complex rd_cmul(rd_complex a, rd_complex b) {
  return rd_cmplx(creal(a) * creal(b) - cimag(a) * cimag(b),
                  creal(a) * cimag(b) + cimag(a) * creal(b));
}

static inline double rd_norm(rd_complex z) {
  return creal(z) * creal(z) + cimag(z) * cimag(z);
}

// Signals of one length, which belong to someone else.
typedef struct {
  int count, length;
  const double *const *samples;
} rd_channels;
