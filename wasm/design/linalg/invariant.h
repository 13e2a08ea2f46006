// Eigenvectors, and bases of invariant subspaces where eigenvalues are too close to have their own.
#pragma once

#include "design/linalg/complex_matrix.h"

// Eigenvalues that a change of the matrix by `tolerance` times its norm could make equal.
typedef struct {
  rd_complex mean; // real, or above the axis; it then stands for the conjugate cluster too
  int multiplicity;
  double condition; // how much a change of the matrix is amplified in the cluster
  // Above the axis: the real and then the imaginary part of each of `multiplicity` vectors, in
  // which the matrix is upper triangular. On it: as many real, orthonormal vectors.
  rd_matrix basis;
} rd_cluster;

typedef struct {
  int count;
  rd_cluster *clusters;
} rd_spectrum;

// A cluster of one has an eigenvector as its basis. `a` should be balanced.
rd_spectrum rd_invariant_subspaces(rd_matrix a, double tolerance);
