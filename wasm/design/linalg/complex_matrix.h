// Complex arithmetic, and the loops and plane rotations that complex matrices need.
#pragma once

#include "design/linalg/matrix.h"

// |re| + |im|: within a factor of 1.5 of the magnitude, and much cheaper.
static inline double rd_rough_size(rd_complex z) {
  return fabs(creal(z)) + fabs(cimag(z));
}

// a / b, for any sizes whose quotient is in range. C's own division is slow and large.
rd_complex rd_cdiv(rd_complex a, rd_complex b);

rd_complex rd_cexp(rd_complex z);
// y += factor * x
void rd_add_scaled_complex(rd_complex *y, rd_complex factor, const rd_complex *x, int count);

// The unitary G = [conj(cosine) conj(sine); -sine cosine].
typedef struct {
  rd_complex cosine, sine;
} rd_complex_rotation;

// The G that takes (x, y) to (length, 0).
rd_complex_rotation rd_complex_rotation_onto(rd_complex x, rd_complex y);

// Multiplies two columns, whose entries lie `stride` apart, by the inverse of G from the right.
void rd_rotate_complex_columns(rd_complex *x, rd_complex *y, rd_complex_rotation g, int count,
                               int stride);
