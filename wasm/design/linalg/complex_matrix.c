#include "design/linalg/complex_matrix.h"

#include "common/simd.h"

rd_complex rd_cdiv(rd_complex a, rd_complex b) {
  double size = rd_rough_size(b);
  rd_complex direction = rd_cmplx(creal(b) / size, -cimag(b) / size);
  return rd_cmul(a, direction) / (rd_norm(direction) * size);
}

rd_complex rd_cexp(rd_complex z) {
  return exp(creal(z)) * rd_cmplx(cos(cimag(z)), sin(cimag(z)));
}

static inline f64x2 times(rd_complex factor, f64x2 z) {
  return creal(factor) * z + (f64x2){-cimag(factor), cimag(factor)} * z.yx;
}

void rd_add_scaled_complex(rd_complex *y, rd_complex factor, const rd_complex *x, int count) {
  if (factor == 0) return;
  for (int i = 0; i < count; i++) *(f64x2 *)(y + i) += times(factor, *(const f64x2 *)(x + i));
}

rd_complex_rotation rd_complex_rotation_onto(rd_complex x, rd_complex y) {
  if (y == 0) return (rd_complex_rotation){.cosine = 1, .sine = 0};
  double length = rd_length((double[]){creal(x), cimag(x), creal(y), cimag(y)}, 4);
  return (rd_complex_rotation){.cosine = x / length, .sine = y / length};
}

void rd_rotate_complex_columns(rd_complex *x, rd_complex *y, rd_complex_rotation g, int count,
                               int stride) {
  for (int i = 0; i < count; i++) {
    f64x2 *first = (f64x2 *)(x + i * stride), *second = (f64x2 *)(y + i * stride);
    f64x2 along = *first, across = *second;
    *first = times(g.cosine, along) + times(g.sine, across);
    *second = times(conj(g.cosine), across) - times(conj(g.sine), along);
  }
}
