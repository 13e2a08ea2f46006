// Real polynomials as lists of coefficients.
//
// Falling powers of x and rising powers of 1/x are the same list, up to a factor x^degree, so one
// set of functions serves both the s plane and the z plane.
#pragma once

#include "design/linalg/matrix.h"

typedef struct {
  int count; // the degree plus 1
  double *values;
} rd_polynomial;

// A list of roots or poles. Those of a real polynomial are real, with an imaginary part of exactly
// 0, or come as exact conjugates side by side, the one above the axis first.
typedef struct {
  int count;
  rd_complex *values;
} rd_roots;

// Empty, with room for `capacity`.
rd_roots rd_roots_new(int capacity);

// All zeros; and a copy.
rd_polynomial rd_polynomial_new(int count);
rd_polynomial rd_polynomial_from(const double *values, int count);
// Views without the leading, or the trailing, zeros. At least one coefficient stays.
rd_polynomial rd_trim_leading(rd_polynomial p);
rd_polynomial rd_trim_trailing(rd_polynomial p);

// values[0] x^degree + ... + values[degree]
rd_complex rd_evaluate_falling(rd_polynomial p, rd_complex x);
// values[0] + values[1] x + ...; pass 1/z for a digital filter.
rd_complex rd_evaluate_rising(rd_polynomial p, rd_complex x);

// The convolution.
rd_polynomial rd_polynomial_product(rd_polynomial p, rd_polynomial q);

// The roots of the falling polynomial, as eigenvalues of its balanced companion matrix. Leading
// zeros lower the count, and trailing zeros are roots at exactly 0. The time grows as degree^3, and
// past RD_MAX_ROOTS other roots the call fails with LIMIT_EXCEEDED.
enum { RD_MAX_ROOTS = 1024 };
rd_roots rd_polynomial_roots(rd_polynomial p);
// The monic falling polynomial. A root below the axis is taken to be the conjugate of one above.
rd_polynomial rd_polynomial_with_roots(rd_roots roots);
