// The loops that all dense algebra here is made of, over contiguous doubles, two at a time.
#pragma once

#include "design/core/core.h"

double rd_dot(const double *x, const double *y, int count);
// y += factor * x
void rd_add_scaled(double *y, double factor, const double *x, int count);
void rd_scale(double *x, double factor, int count);
void rd_swap(double *x, double *y, int count);
// The largest magnitude; NaN if any value is.
double rd_largest(const double *x, int count);
// The Euclidean length, whether or not its square is in range.
double rd_length(const double *x, int count);
// The sum, or 0 if it is only the rounding error of its terms.
double rd_clean_sum(const double *terms, int count);
// The power of two that brings `size` into [1, 2), without rounding; 1 for a size of 0.
double rd_unit_scale(double size);

// The indices that put `keys` in rising order. Equal keys keep their order.
int *rd_sort_order(const double *keys, int count);

typedef struct {
  double cosine, sine, length;
} rd_rotation;

// The plane rotation that takes (x, y) to (length, 0).
rd_rotation rd_rotation_onto(double x, double y);
// (x, y) becomes (cosine x + sine y, cosine y - sine x).
void rd_rotate(double *x, double *y, rd_rotation rotation, int count);

// Replaces x with the v for which I - v v' takes x to (result, 0, 0, ...).
double rd_make_reflector(double *x, int count);
// x becomes (I - v v') x.
void rd_reflect(double *x, const double *v, int count);
