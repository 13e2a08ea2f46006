#include "design/linalg/matrix.h"
#include "design/core/arena.h"

#include <string.h>

rd_matrix rd_matrix_new(int rows, int columns) {
  return rd_matrix_view(RD_NEW(double, (double)rows *columns), rows, columns);
}

rd_matrix rd_matrix_from(const double *values, int rows, int columns) {
  return rd_matrix_view(RD_COPY(double, values, (double)rows *columns), rows, columns);
}

rd_matrix rd_matrix_copy(rd_matrix a) {
  return rd_matrix_from(a.values, a.rows, a.columns);
}

rd_matrix rd_identity(int size) {
  rd_matrix identity = rd_matrix_new(size, size);
  rd_add_diagonal(identity, 1);
  return identity;
}

rd_matrix rd_transpose(rd_matrix a) {
  rd_matrix result = rd_matrix_new(a.columns, a.rows);
  for (int i = 0; i < a.rows; i++) {
    for (int j = 0; j < a.columns; j++) RD_AT(result, j, i) = RD_AT(a, i, j);
  }
  return result;
}

rd_matrix rd_block(rd_matrix a, int row, int column, int rows, int columns) {
  rd_matrix block = rd_matrix_new(rows, columns);
  for (int i = 0; i < rows; i++) {
    memcpy(RD_ROW(block, i), RD_ROW(a, row + i) + column, columns * sizeof(double));
  }
  return block;
}

void rd_add_block(rd_matrix a, int row, int column, double factor, rd_matrix block) {
  for (int i = 0; i < block.rows; i++) {
    rd_add_scaled(RD_ROW(a, row + i) + column, factor, RD_ROW(block, i), block.columns);
  }
}

void rd_add_diagonal(rd_matrix a, double value) {
  for (int i = 0; i < a.rows; i++) RD_AT(a, i, i) += value;
}

void rd_clear_below(rd_matrix a, double size) {
  for (int i = 0; i < a.rows * a.columns; i++) {
    if (fabs(a.values[i]) <= size) a.values[i] = 0;
  }
}

void rd_reorder_rows(rd_matrix a, const int *order) {
  rd_mark mark = rd_arena_mark();
  rd_matrix before = rd_matrix_copy(a);
  for (int i = 0; i < a.rows; i++) {
    memcpy(RD_ROW(a, i), RD_ROW(before, order[i]), a.columns * sizeof(double));
  }
  rd_release(mark);
}

rd_matrix rd_product(rd_matrix a, rd_matrix b) {
  rd_matrix result = rd_matrix_new(a.rows, b.columns);
  for (int i = 0; i < a.rows; i++) {
    for (int k = 0; k < a.columns; k++) {
      rd_add_scaled(RD_ROW(result, i), RD_AT(a, i, k), RD_ROW(b, k), b.columns);
    }
  }
  return result;
}

void rd_add_product(double *y, rd_matrix a, const double *x) {
  for (int i = 0; i < a.rows; i++) y[i] += rd_dot(RD_ROW(a, i), x, a.columns);
}

rd_matrix rd_product_transposed(rd_matrix a, rd_matrix b) {
  rd_matrix result = rd_matrix_new(a.rows, b.rows);
  for (int i = 0; i < a.rows; i++) rd_add_product(RD_ROW(result, i), b, RD_ROW(a, i));
  return result;
}

rd_matrix rd_gram(rd_matrix a) {
  rd_matrix gram = rd_matrix_new(a.rows, a.rows);
  for (int i = 0; i < a.rows; i++) {
    for (int j = 0; j <= i; j++) {
      RD_AT(gram, i, j) = RD_AT(gram, j, i) = rd_dot(RD_ROW(a, i), RD_ROW(a, j), a.columns);
    }
  }
  return gram;
}

double rd_matrix_norm(rd_matrix a) {
  return rd_length(a.values, a.rows * a.columns);
}
