#include "design/linalg/reduce.h"
#include "design/core/arena.h"

#include <float.h>

enum { MAX_BALANCING_SWEEPS = 100, MAX_ITERATIONS_PER_VALUE = 100 };

double *rd_balance_scales(rd_matrix a) {
  const double required_ratio = 0.95;
  int size = a.rows;
  double *scales = RD_NEW(double, size);
  for (int i = 0; i < size; i++) scales[i] = 1;
  bool changed = true;
  for (int sweep = 0; changed && sweep < MAX_BALANCING_SWEEPS; sweep++) {
    changed = false;
    for (int i = 0; i < size; i++) {
      // Counting the diagonal stops a nearly triangular matrix from being scaled without end.
      double row = 0, column = 0, diagonal = RD_AT(a, i, i);
      for (int j = 0; j < size; j++) {
        row += fabs(RD_AT(a, i, j));
        column += fabs(RD_AT(a, j, i));
      }
      double factor = rd_unit_scale(sqrt(2 * column) / sqrt(row));
      if (!(column * factor + row / factor < required_ratio * (column + row))) continue;
      rd_scale(RD_ROW(a, i), 1 / factor, size);
      for (int j = 0; j < size; j++) RD_AT(a, j, i) *= factor;
      RD_AT(a, i, i) = diagonal;
      scales[i] *= factor;
      changed = true;
    }
  }
  return scales;
}

// An index that depends on more indices goes earlier. Those that depend on each other tie, and are
// kept together by their lowest member.
static double *dependency_keys(rd_matrix a) {
  int size = a.rows, words = size / 32 + 1;
  double *keys = RD_NEW(double, size);
  uint32_t *reaches = RD_NEW(uint32_t, size * words);
#define REACHES(i, j) (reaches[(i)*words + (j) / 32] >> ((j) % 32) & 1)
  for (int i = 0; i < size; i++) {
    for (int j = 0; j < size; j++) {
      if (i == j || RD_AT(a, i, j) != 0) reaches[i * words + j / 32] |= 1U << (j % 32);
    }
  }
  for (int via = 0; via < size; via++) {
    for (int i = 0; i < size; i++) {
      if (!REACHES(i, via)) continue;
      for (int word = 0; word < words; word++) {
        reaches[i * words + word] |= reaches[via * words + word];
      }
    }
  }
  for (int i = 0; i < size; i++) {
    int reached = 0, lowest = i;
    for (int j = 0; j < size; j++) {
      reached += REACHES(i, j);
      if (j < lowest && REACHES(i, j) && REACHES(j, i)) lowest = j;
    }
    keys[i] = lowest - (double)reached * size;
  }
#undef REACHES
  return keys;
}

rd_balancing rd_balance(rd_matrix a) {
  int *order = rd_sort_order(dependency_keys(a), a.rows);
  rd_reorder_rows(a, order);
  for (int i = 0; i < a.rows; i++) rd_reorder_rows(rd_column(RD_ROW(a, i), a.rows), order);
  return (rd_balancing){.order = order, .scales = rd_balance_scales(a)};
}

void rd_reflect_rows(rd_matrix a, int first, int from, const double *v) {
  rd_mark mark = rd_arena_mark();
  int count = a.columns - from;
  double *along = RD_NEW(double, count);
  for (int i = first; i < a.rows; i++)
    rd_add_scaled(along, v[i - first], RD_ROW(a, i) + from, count);
  for (int i = first; i < a.rows; i++) {
    rd_add_scaled(RD_ROW(a, i) + from, -v[i - first], along, count);
  }
  rd_release(mark);
}

void rd_reflect_columns(rd_matrix a, int first, int from, const double *v) {
  for (int i = from; i < a.rows; i++) rd_reflect(RD_ROW(a, i) + first, v, a.columns - first);
}

void rd_hessenberg(rd_matrix a, rd_matrix carried) {
  rd_mark mark = rd_arena_mark();
  double *v = RD_NEW(double, a.rows);
  for (int k = 1; k + 1 < a.rows; k++) {
    for (int i = k; i < a.rows; i++) {
      v[i - k] = RD_AT(a, i, k - 1);
      RD_AT(a, i, k - 1) = 0;
    }
    RD_AT(a, k, k - 1) = rd_make_reflector(v, a.rows - k);
    if (v[0] == 0) continue;
    rd_reflect_rows(a, k, k, v);
    rd_reflect_columns(a, k, 0, v);
    rd_reflect_rows(carried, k, 0, v);
  }
  rd_release(mark);
}

double rd_normalize(rd_matrix a) {
  double largest = rd_largest(a.values, a.rows * a.columns);
  if (!(largest <= DBL_MAX)) {
    rd_fail(RD_NO_SOLUTION, "the numbers of this problem overflow double precision");
  }
  double scale = rd_unit_scale(largest);
  rd_scale(a.values, scale, a.rows * a.columns);
  return scale;
}

void rd_count_iteration(int *count, int size) {
  if (++*count > MAX_ITERATIONS_PER_VALUE * size) {
    rd_fail(RD_NO_SOLUTION, "the QR iteration on a matrix of size %d does not converge", size);
  }
}
