// Eigenvalues of a complex matrix: Hessenberg form by rotations, then single-shift QR steps.
#include <float.h>

#include "design/linalg/complex_matrix.h"
#include "design/linalg/eigen.h"
#include "design/linalg/reduce.h"

enum { STALLED_SWEEPS = 10 };

#define AT(row, column) h[(row)*size + (column)]

// The balanced matrix, found from the magnitudes.
RD_COMPACT static rd_complex *balanced(const rd_complex *a, int size) {
  rd_matrix magnitudes = rd_matrix_new(size, size);
  for (int i = 0; i < size * size; i++) magnitudes.values[i] = rd_rough_size(a[i]);
  const double *scales = rd_balance_scales(magnitudes);
  rd_complex *h = RD_COPY(rd_complex, a, size * size);
  for (int i = 0; i < size * size; i++) h[i] *= scales[i % size] / scales[i / size];
  return h;
}

// The eigenvalue of the last 2 by 2 block that is nearer its last entry.
RD_COMPACT static rd_complex corner_shift(const rd_complex *h, int size, int high) {
  rd_complex half_gap = (AT(high - 1, high - 1) - AT(high, high)) / 2;
  rd_complex coupling = rd_cmul(AT(high - 1, high), AT(high, high - 1));
  rd_complex root = rd_csqrt(rd_cmul(half_gap, half_gap) + coupling);
  rd_complex larger = creal(rd_cmul(conj(half_gap), root)) < 0 ? half_gap - root : half_gap + root;
  return AT(high, high) - (larger == 0 ? 0 : rd_cdiv(coupling, larger));
}

RD_COMPACT static void sweep(rd_complex *h, int size, int low, int high, rd_complex shift) {
  for (int k = low; k < high; k++) {
    int from = rd_max(k - 1, low);
    rd_complex lead = k == low ? AT(k, k) - shift : AT(k, from);
    rd_complex_rotation g = rd_complex_rotation_onto(lead, AT(k + 1, from));
    rd_rotate_complex_rows(&AT(k, from), &AT(k + 1, from), g, high - from + 1);
    if (k > low) AT(k + 1, from) = 0;
    rd_rotate_complex_columns(&AT(low, k), &AT(low, k + 1), g, rd_min(k + 2, high) - low + 1, size);
  }
}

RD_COMPACT rd_complex *rd_complex_eigenvalues(const rd_complex *a, int size) {
  rd_complex *values = RD_NEW(rd_complex, size);
  rd_mark mark = rd_arena_mark();
  rd_complex *h = balanced(a, size);
  double scale = rd_normalize((rd_matrix){size, 2 * size, (double *)h});
  for (int k = 1; k < size; k++) {
    for (int i = k + 1; i < size; i++) {
      rd_complex_rotation g = rd_complex_rotation_onto(AT(k, k - 1), AT(i, k - 1));
      rd_rotate_complex_rows(&AT(k, k - 1), &AT(i, k - 1), g, size - k + 1);
      AT(i, k - 1) = 0;
      rd_rotate_complex_columns(&AT(0, k), &AT(0, i), g, size, size);
    }
  }

  for (int high = size - 1, sweeps = 0, total = 0; high >= 0;) {
    int low = high;
    for (; low > 0; low--) {
      double nearby = rd_rough_size(AT(low - 1, low - 1)) + rd_rough_size(AT(low, low));
      if (sweeps > 3 * STALLED_SWEEPS) nearby += 1;
      if (rd_rough_size(AT(low, low - 1)) <= DBL_EPSILON * (nearby + DBL_EPSILON)) break;
    }
    if (low > 0) AT(low, low - 1) = 0;
    if (low == high) {
      values[high] = AT(high, high) / scale;
      high--;
      sweeps = 0;
      continue;
    }
    rd_count_iteration(&total, size);
    rd_complex shift = corner_shift(h, size, high);
    // A symmetry can hold the iteration in a cycle; any unrelated shift of the right size ends it.
    if (++sweeps % STALLED_SWEEPS == 0) {
      shift += rd_rough_size(AT(high, high - 1)) * rd_cmplx(cos(sweeps), sin(sweeps));
    }
    sweep(h, size, low, high, shift);
  }
  rd_release(mark);
  return values;
}
