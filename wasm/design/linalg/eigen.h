// Eigenvalues and singular values. A matrix that is not finite fails with NO_SOLUTION.
#pragma once

#include "design/linalg/matrix.h"

// a = left' diag(values) right. There are min(rows, columns) values, falling, and as many rows of
// `left` and `right`, which are orthonormal. A side that is not asked for has no columns.
typedef struct {
  double *values;
  rd_matrix left, right;
} rd_singular;
enum { RD_VALUES_ONLY = 0, RD_LEFT_VECTORS = 1, RD_RIGHT_VECTORS = 2 };
rd_singular rd_svd(rd_matrix a, int sides);

// Of a symmetric matrix: values rising, and an orthonormal row of `vectors` for each.
typedef struct {
  double *values;
  rd_matrix vectors;
} rd_symmetric;
rd_symmetric rd_symmetric_eigen(rd_matrix a);

// Of a real matrix. Real ones have an imaginary part of exactly 0. The others come as exact
// conjugates side by side, the one above the axis first.
rd_complex *rd_eigenvalues(rd_matrix a);

// Overwrites `a` with its real Schur form Q a Q', and `carried` (which may have no columns) with
// Q carried. Gives the eigenvalues in the order of the diagonal. It does not balance.
rd_complex *rd_schur(rd_matrix a, rd_matrix carried);

// The matrix exponential.
rd_matrix rd_exponential(rd_matrix a);
