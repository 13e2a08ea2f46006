// Linear equations and least squares. Each column of `b` is a right-hand side; for a single one,
// pass an rd_column.
#pragma once

#include "design/linalg/matrix.h"

// Overwrites `b` with the x of a x = b, by LU with partial pivoting. False, with `b` spoilt, when
// `a` is singular to working precision.
bool rd_solve(rd_matrix a, rd_matrix b);

// Overwrites a symmetric `a`, of which only the lower triangle is read, with the lower triangular L
// of a = L L'. False when `a` is not positive definite.
bool rd_cholesky(rd_matrix a);
// Overwrite `b` with the x of L x = b, of L' x = b, and of L L' x = b.
void rd_solve_lower(rd_matrix lower, rd_matrix b);
void rd_solve_lower_transposed(rd_matrix lower, rd_matrix b);
void rd_cholesky_solve(rd_matrix lower, rd_matrix b);

typedef struct {
  rd_matrix x; // a.columns by b.columns
  int rank;
} rd_solution;

// The x that minimizes |a x - b|, by Householder QR with column pivoting, for any shape of `a`.
// Columns are first scaled to one length, so their units do not matter. One that lies within
// `tolerance` (0 for rounding error) of the span of the others gets a coefficient of 0.
rd_solution rd_least_squares(rd_matrix a, rd_matrix b, double tolerance);
