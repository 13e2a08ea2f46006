// Similarity transforms that prepare a square matrix for iteration. All work in place.
#pragma once

#include "design/linalg/matrix.h"

// Entry (i, j) of the balanced matrix is a[order[i]][order[j]] * scales[j] / scales[i].
typedef struct {
  int *order;
  double *scales;
} rd_balancing;

// Scales by powers of two until each row is about as large as its column; gives the scales.
double *rd_balance_scales(rd_matrix a);
// First permutes to block upper triangular form, so that the parts of a cascade keep their own
// eigenvalues to full precision, and then scales.
rd_balancing rd_balance(rd_matrix a);

// `a` becomes the upper Hessenberg Q a Q', and `carried` (which may have no columns) becomes
// Q carried. Q leaves the first coordinate alone.
void rd_hessenberg(rd_matrix a, rd_matrix carried);

// Applies I - v v' from the left to rows `first` and up, from column `from` on.
void rd_reflect_rows(rd_matrix a, int first, int from, const double *v);
// Applies I - v v' from the right to columns `first` and up, from row `from` on.
void rd_reflect_columns(rd_matrix a, int first, int from, const double *v);

// Scales `a` by a power of two so that its largest entry is near 1, and gives the factor. Fails
// with NO_SOLUTION if an entry is not finite.
double rd_normalize(rd_matrix a);
// Counts a step of an iteration on `size` values, and fails with NO_SOLUTION after too many.
void rd_count_iteration(int *count, int size);
