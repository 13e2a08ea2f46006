// Dense real matrices, stored row after row in the arena and passed by value.
//
// Throughout linalg/, arguments are left unchanged unless a comment says otherwise, results are
// new, and scratch space is freed before returning. A dimension may be 0. Sets of vectors
// (eigenvectors, singular vectors, bases) are returned as ROWS, so that each is contiguous.
#pragma once

#include "design/linalg/vector.h"

typedef struct {
  int rows, columns;
  double *values;
} rd_matrix;

#define RD_ROW(matrix, row) ((matrix).values + (row) * (matrix).columns)
#define RD_AT(matrix, row, column) RD_ROW(matrix, row)[column]

// Views of values that stay where they are.
static inline rd_matrix rd_matrix_view(double *values, int rows, int columns) {
  return (rd_matrix){.rows = rows, .columns = columns, .values = values};
}

static inline rd_matrix rd_column(double *values, int count) {
  return rd_matrix_view(values, count, 1);
}

// All zeros.
rd_matrix rd_matrix_new(int rows, int columns);
rd_matrix rd_matrix_from(const double *values, int rows, int columns);
rd_matrix rd_matrix_copy(rd_matrix a);
rd_matrix rd_identity(int size);
rd_matrix rd_transpose(rd_matrix a);
// A copy of the `rows` by `columns` part of `a` whose first entry is at (row, column).
rd_matrix rd_block(rd_matrix a, int row, int column, int rows, int columns);
// Adds factor * block to the part of `a` whose first entry is at (row, column).
void rd_add_block(rd_matrix a, int row, int column, double factor, rd_matrix block);
// Adds `value` to each diagonal entry of `a`.
void rd_add_diagonal(rd_matrix a, double value);
// Sets the entries of `a` that are no larger than `size` to 0.
void rd_clear_below(rd_matrix a, double size);
// Row i of `a` becomes what was row order[i].
void rd_reorder_rows(rd_matrix a, const int *order);

// a b, and a b'. The second is the faster, unless `a` is mostly zeros.
rd_matrix rd_product(rd_matrix a, rd_matrix b);
rd_matrix rd_product_transposed(rd_matrix a, rd_matrix b);
// a a', at half the cost of the product.
rd_matrix rd_gram(rd_matrix a);
// y += a x
void rd_add_product(double *y, rd_matrix a, const double *x);
// The Frobenius norm.
double rd_matrix_norm(rd_matrix a);
