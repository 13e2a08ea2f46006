// The real Schur form, by Francis's double-shift QR iteration.
#include <float.h>

#include "common/simd.h"
#include "design/core/arena.h"
#include "design/linalg/eigen.h"
#include "design/linalg/reduce.h"

enum { STALLED_SWEEPS = 10 };

typedef struct {
  rd_matrix h, carried;
  bool keeps_form; // false when only eigenvalues matter, so that only the active block is updated
  int low, high;   // the active block
} iteration;

// I - v v' on three rows of `count` entries. It is the inner loop, as is the next.
static void reflect_three_rows(double *x, int stride, int count, const double v[3]) {
  double *y = x + stride, *z = y + stride, v0 = v[0], v1 = v[1], v2 = v[2];
  int j = 0;
  for (; j + 1 < count; j += 2) {
    f64x2 along = v0 * rd_load2(x + j) + v1 * rd_load2(y + j) + v2 * rd_load2(z + j);
    rd_store2(x + j, rd_load2(x + j) - v0 * along);
    rd_store2(y + j, rd_load2(y + j) - v1 * along);
    rd_store2(z + j, rd_load2(z + j) - v2 * along);
  }
  if (j < count) {
    double along = v0 * x[j] + v1 * y[j] + v2 * z[j];
    x[j] -= v0 * along;
    y[j] -= v1 * along;
    z[j] -= v2 * along;
  }
}

static void reflect_three_columns(double *x, int stride, int count, const double v[3]) {
  double v0 = v[0], v1 = v[1], v2 = v[2];
  for (int i = 0; i < count; i++) {
    double *row = x + i * stride;
    double along = v0 * row[0] + v1 * row[1] + v2 * row[2];
    row[0] -= v0 * along;
    row[1] -= v1 * along;
    row[2] -= v2 * along;
  }
}

// Rotates coordinates k and k + 1, the last two of the active block.
static void rotate_last(const iteration *it, rd_rotation rotation) {
  rd_matrix h = it->h;
  int k = it->high - 1, end = it->keeps_form ? h.rows : k + 2;
  rd_rotate(&RD_AT(h, k, k), &RD_AT(h, k + 1, k), rotation, end - k);
  for (int i = it->keeps_form ? 0 : it->low; i <= k + 1; i++) {
    rd_rotate(&RD_AT(h, i, k), &RD_AT(h, i, k + 1), rotation, 1);
  }
  rd_rotate(RD_ROW(it->carried, k), RD_ROW(it->carried, k + 1), rotation, it->carried.columns);
}

// The eigenvalues of the last 2 by 2 block are h[k + 1][k + 1] plus these. Real ones come larger
// first.
static void corner_offsets(rd_matrix h, int k, rd_complex offsets[2]) {
  double half_gap = (RD_AT(h, k, k) - RD_AT(h, k + 1, k + 1)) / 2;
  double coupling = RD_AT(h, k, k + 1) * RD_AT(h, k + 1, k);
  double discriminant = half_gap * half_gap + coupling, root = sqrt(fabs(discriminant));
  if (discriminant < 0) {
    offsets[0] = rd_cmplx(half_gap, root);
    offsets[1] = conj(offsets[0]);
  } else {
    double larger = half_gap + copysign(root, half_gap);
    offsets[0] = larger;
    offsets[1] = larger == 0 ? 0 : -coupling / larger;
  }
}

// Chases the bulge of one step, with `shift` and its conjugate, down the active block.
static void sweep(const iteration *it, rd_complex shift) {
  rd_matrix h = it->h;
  int low = it->low, high = it->high, size = h.rows;
  int top = it->keeps_form ? 0 : low, end = it->keeps_form ? size : high + 1;
  double first = RD_AT(h, low, low) - creal(shift), below = RD_AT(h, low + 1, low);
  double v[3] = {first * first + cimag(shift) * cimag(shift) + RD_AT(h, low, low + 1) * below,
                 below * (first + (RD_AT(h, low + 1, low + 1) - creal(shift))),
                 below * RD_AT(h, low + 2, low + 1)};
  for (int k = low; k + 1 < high; k++) {
    for (int i = 0; k > low && i < 3; i++) {
      v[i] = RD_AT(h, k + i, k - 1);
      RD_AT(h, k + i, k - 1) = 0;
    }
    double head = rd_make_reflector(v, 3);
    if (k > low) RD_AT(h, k, k - 1) = head;
    reflect_three_rows(&RD_AT(h, k, k), size, end - k, v);
    reflect_three_columns(&RD_AT(h, top, k), size, rd_min(k + 3, high) - top + 1, v);
    reflect_three_rows(RD_ROW(it->carried, k), it->carried.columns, it->carried.columns, v);
  }
  rd_rotation last = rd_rotation_onto(RD_AT(h, high - 1, high - 2), RD_AT(h, high, high - 2));
  RD_AT(h, high - 1, high - 2) = last.length;
  RD_AT(h, high, high - 2) = 0;
  rotate_last(it, last);
}

// Whether the entry below the diagonal in row k no longer moves an eigenvalue. After many fruitless
// sweeps, rounding error of the whole matrix (whose size is 1) is enough.
static bool is_negligible(rd_matrix h, int k, int sweeps) {
  double below = fabs(RD_AT(h, k, k - 1)), above = fabs(RD_AT(h, k - 1, k));
  double upper = RD_AT(h, k - 1, k - 1), lower = RD_AT(h, k, k);
  if (below <= (sweeps > 3 * STALLED_SWEEPS ? DBL_EPSILON : sqrt(DBL_MIN))) return true;
  double nearby = fabs(upper) + fabs(lower);
  if (nearby == 0 && k > 1) nearby = fabs(RD_AT(h, k - 1, k - 2));
  if (below > DBL_EPSILON * nearby) return false;
  // Ahues and Tisseur's test keeps the small eigenvalues of a graded matrix.
  return sweeps > STALLED_SWEEPS || below * above <= DBL_EPSILON * fabs(lower * (upper - lower));
}

// Takes the eigenvalues of an active block of two, and splits it if they are real.
static void finish_pair(const iteration *it, rd_complex *values) {
  int k = it->low;
  rd_complex offsets[2];
  corner_offsets(it->h, k, offsets);
  for (int i = 0; i < 2; i++) values[k + i] = RD_AT(it->h, k + 1, k + 1) + offsets[i];
  if (cimag(offsets[0]) != 0) return;
  rotate_last(it, rd_rotation_onto(creal(offsets[0]), RD_AT(it->h, k + 1, k)));
  RD_AT(it->h, k + 1, k) = 0;
  for (int i = k; i < k + 2; i++) RD_AT(it->h, i, i) = creal(values[i]);
}

static rd_complex choose_shift(rd_matrix h, int high, int sweeps) {
  rd_complex offsets[2];
  corner_offsets(h, high - 1, offsets);
  if (sweeps % STALLED_SWEEPS == 0) {
    // A symmetry can hold the iteration in a cycle; any unrelated shift of the right size ends it.
    double reach = fabs(RD_AT(h, high, high - 1)) + fabs(RD_AT(h, high - 1, high - 2));
    offsets[1] = reach * rd_cmplx(cos(sweeps), sin(sweeps));
  }
  return RD_AT(h, high, high) + offsets[1];
}

static void iterate(rd_matrix h, rd_matrix carried, bool keeps_form, rd_complex *values) {
  double scale = rd_normalize(h);
  rd_hessenberg(h, carried);
  iteration it = {
      .h = h, .carried = carried, .keeps_form = keeps_form, .low = 0, .high = h.rows - 1};
  for (int sweeps = 0, total = 0; it.high >= 0;) {
    for (it.low = it.high; it.low > 0 && !is_negligible(h, it.low, sweeps);) it.low--;
    if (it.low > 0) RD_AT(h, it.low, it.low - 1) = 0;
    if (it.high - it.low >= 2) {
      rd_count_iteration(&total, h.rows);
      sweep(&it, choose_shift(h, it.high, ++sweeps));
      continue;
    }
    if (it.low == it.high) {
      values[it.low] = RD_AT(h, it.low, it.low);
    } else {
      finish_pair(&it, values);
    }
    it.high = it.low - 1;
    sweeps = 0;
  }
  rd_scale(h.values, 1 / scale, h.rows * h.rows);
  rd_scale((double *)values, 1 / scale, 2 * h.rows);
}

rd_complex *rd_schur(rd_matrix a, rd_matrix carried) {
  rd_complex *values = RD_NEW(rd_complex, a.rows);
  iterate(a, carried, true, values);
  return values;
}

rd_complex *rd_eigenvalues(rd_matrix a) {
  rd_complex *values = RD_NEW(rd_complex, a.rows);
  rd_mark mark = rd_arena_mark();
  rd_matrix h = rd_matrix_copy(a);
  rd_balance(h);
  iterate(h, rd_matrix_new(a.rows, 0), false, values);
  rd_release(mark);
  return values;
}
