// The symmetric eigenproblem: tridiagonal form, then implicit QR steps with Wilkinson's shift.
#include <float.h>

#include "design/core/arena.h"
#include "design/linalg/eigen.h"
#include "design/linalg/reduce.h"

// beside[k] couples k and k + 1.
static void sweep(double *diagonal, double *beside, int low, int high, rd_matrix vectors) {
  double half_gap = (diagonal[high - 1] - diagonal[high]) / 2, coupling = beside[high - 1];
  double shift = diagonal[high] -
                 coupling * (coupling / (half_gap + copysign(hypot(half_gap, coupling), half_gap)));
  double lead = diagonal[low] - shift, bulge = beside[low];
  for (int k = low; k < high; k++) {
    rd_rotation turn = rd_rotation_onto(lead, bulge);
    if (k > low) beside[k - 1] = turn.length;
    double mixed = (diagonal[k + 1] - diagonal[k]) * turn.sine + 2 * turn.cosine * beside[k];
    diagonal[k] += turn.sine * mixed;
    diagonal[k + 1] -= turn.sine * mixed;
    lead = beside[k] = turn.cosine * mixed - beside[k];
    bulge = turn.sine * beside[k + 1];
    beside[k + 1] *= turn.cosine;
    rd_rotate(RD_ROW(vectors, k), RD_ROW(vectors, k + 1), turn, vectors.columns);
  }
}

rd_symmetric rd_symmetric_eigen(rd_matrix a) {
  int size = a.rows;
  double *values = RD_NEW(double, size);
  rd_matrix vectors = rd_identity(size);
  rd_mark mark = rd_arena_mark();
  rd_matrix reduced = rd_matrix_copy(a);
  double scale = rd_normalize(reduced);
  rd_hessenberg(reduced, vectors);
  double *beside = RD_NEW(double, size);
  for (int k = 0; k < size; k++) {
    values[k] = RD_AT(reduced, k, k);
    if (k > 0) beside[k - 1] = RD_AT(reduced, k, k - 1);
  }

  for (int high = size - 1, total = 0; high > 0;) {
    int low = high;
    for (; low > 0; low--) {
      double nearby = fabs(values[low - 1]) + fabs(values[low]) + DBL_EPSILON;
      if (fabs(beside[low - 1]) <= 2 * DBL_EPSILON * nearby) break;
    }
    if (low > 0) beside[low - 1] = 0;
    if (low == high) {
      high--;
    } else {
      rd_count_iteration(&total, size);
      sweep(values, beside, low, high, vectors);
    }
  }

  rd_scale(values, 1 / scale, size);
  const int *order = rd_sort_order(values, size);
  rd_reorder_rows(rd_column(values, size), order);
  rd_reorder_rows(vectors, order);
  rd_release(mark);
  return (rd_symmetric){.values = values, .vectors = vectors};
}
