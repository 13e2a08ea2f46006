// The singular value decomposition, by Golub and Kahan's bidiagonal QR iteration.
#include <float.h>

#include "design/core/arena.h"
#include "design/linalg/eigen.h"
#include "design/linalg/reduce.h"

// An upper bidiagonal B, with beside[k] at (k, k + 1). The tall matrix is left' B right.
typedef struct {
  double *diagonal, *beside;
  rd_matrix left, right;
} bidiagonal;

// The product of the reflectors in the rows of `reflectors`, where the kth starts at k + offset.
// Taken last to first, each touches only rows and columns from its start on.
static void accumulate(rd_matrix vectors, rd_matrix reflectors, int offset) {
  if (vectors.columns == 0) return;
  rd_add_diagonal(vectors, 1);
  for (int start = vectors.rows - 1; start >= offset; start--) {
    rd_reflect_columns(vectors, start, start, RD_ROW(reflectors, start - offset) + start);
  }
}

// `columns` holds the columns of the tall matrix as rows, and is used up.
static void bidiagonalize(rd_matrix columns, const bidiagonal *b) {
  int size = columns.rows;
  rd_matrix across = rd_matrix_new(size, size);
  for (int k = 0; k < size; k++) {
    double *v = RD_ROW(columns, k) + k;
    b->diagonal[k] = rd_make_reflector(v, columns.columns - k);
    if (k + 1 == size) break;
    rd_reflect_columns(columns, k, k + 1, v);
    for (int j = k + 1; j < size; j++) RD_AT(across, k, j) = RD_AT(columns, j, k);
    v = RD_ROW(across, k) + k + 1;
    b->beside[k] = rd_make_reflector(v, size - k - 1);
    rd_reflect_rows(columns, k + 1, k + 1, v);
  }
  accumulate(b->left, columns, 0);
  accumulate(b->right, across, 1);
}

static rd_rotation turn(rd_matrix vectors, int keep, int clear, double x, double y) {
  rd_rotation rotation = rd_rotation_onto(x, y);
  rd_rotate(RD_ROW(vectors, keep), RD_ROW(vectors, clear), rotation, vectors.columns);
  return rotation;
}

// With a zero at (zero, zero), rotations empty the rest of that row, and the problem splits.
static void clear_row(const bidiagonal *b, int zero, int high) {
  double stray = b->beside[zero];
  b->diagonal[zero] = b->beside[zero] = 0;
  for (int k = zero + 1; k <= high; k++) {
    rd_rotation rotation = turn(b->left, k, zero, b->diagonal[k], stray);
    b->diagonal[k] = rotation.length;
    stray = -rotation.sine * b->beside[k];
    b->beside[k] *= rotation.cosine;
  }
}

static void sweep(const bidiagonal *b, int low, int high) {
  double *d = b->diagonal, *e = b->beside;
  // The shift is the smaller singular value of the last 2 by 2 block.
  double upper = fabs(d[high - 1]), lower = fabs(d[high]);
  double larger = (hypot(upper + lower, e[high - 1]) + hypot(upper - lower, e[high - 1])) / 2;
  double shift = upper * lower / larger;
  double lead = (d[low] - shift) * (d[low] + shift), bulge = d[low] * e[low];
  for (int k = low; k < high; k++) {
    rd_rotation right = turn(b->right, k, k + 1, lead, bulge);
    if (k > low) e[k - 1] = right.length;
    lead = right.cosine * d[k] + right.sine * e[k];
    double above = right.cosine * e[k] - right.sine * d[k], next = right.cosine * d[k + 1];

    rd_rotation left = turn(b->left, k, k + 1, lead, right.sine * d[k + 1]);
    d[k] = left.length;
    lead = e[k] = left.cosine * above + left.sine * next;
    d[k + 1] = left.cosine * next - left.sine * above;
    bulge = left.sine * e[k + 1];
    e[k + 1] *= left.cosine;
  }
}

// The matrix is normalized, so DBL_EPSILON is the size of its rounding error.
static void diagonalize(const bidiagonal *b, int size) {
  const double negligible = DBL_EPSILON / 2;
  for (int high = size - 1, total = 0; high > 0;) {
    int low = high;
    for (; low > 0; low--) {
      // Between equal singular values, a shift cannot resolve less than a few of their last digits.
      double nearby = 1 + 8 * (fabs(b->diagonal[low - 1]) + fabs(b->diagonal[low]));
      if (fabs(b->beside[low - 1]) <= negligible * nearby) break;
      if (fabs(b->diagonal[low - 1]) > negligible) continue;
      clear_row(b, low - 1, high);
      break;
    }
    if (low > 0) b->beside[low - 1] = 0;
    if (low == high) {
      high--;
    } else {
      rd_count_iteration(&total, size);
      sweep(b, low, high);
    }
  }
}

rd_singular rd_svd(rd_matrix a, int sides) {
  int size = rd_min(a.rows, a.columns);
  bool is_tall = a.rows >= a.columns;
  double *values = RD_NEW(double, size);
  rd_matrix left = rd_matrix_new(size, sides & RD_LEFT_VECTORS ? a.rows : 0);
  rd_matrix right = rd_matrix_new(size, sides & RD_RIGHT_VECTORS ? a.columns : 0);
  rd_mark mark = rd_arena_mark();
  rd_matrix columns = is_tall ? rd_transpose(a) : rd_matrix_copy(a);
  double scale = rd_normalize(columns);
  bidiagonal b = {.diagonal = values,
                  .beside = RD_NEW(double, size),
                  .left = is_tall ? left : right,
                  .right = is_tall ? right : left};
  bidiagonalize(columns, &b);
  diagonalize(&b, size);

  double *keys = RD_NEW(double, size);
  for (int k = 0; k < size; k++) {
    if (values[k] < 0) rd_scale(RD_ROW(left, k), -1, left.columns);
    values[k] = fabs(values[k]) / scale;
    keys[k] = -values[k];
  }
  const int *order = rd_sort_order(keys, size);
  rd_reorder_rows(rd_column(values, size), order);
  rd_reorder_rows(left, order);
  rd_reorder_rows(right, order);
  rd_release(mark);
  return (rd_singular){.values = values, .left = left, .right = right};
}
