// The matrix exponential: a Pade approximant of a scaled-down matrix, squared back up.
#include "design/core/arena.h"
#include "design/linalg/eigen.h"
#include "design/linalg/reduce.h"
#include "design/linalg/solve.h"

// Up to this norm, the approximant of this degree is exact to double precision (Higham, 2005).
enum { DEGREE = 9 };
static const double LARGEST_NORM = 2;

static double row_sum_norm(rd_matrix a) {
  double largest = 0;
  for (int i = 0; i < a.rows; i++) {
    double sum = 0;
    for (int j = 0; j < a.columns; j++) sum += fabs(RD_AT(a, i, j));
    if (sum > largest) largest = sum;
  }
  return largest;
}

// With numerator even + odd, the denominator is even - odd.
static rd_matrix approximant(rd_matrix a) {
  rd_matrix square = rd_product(a, a), power = rd_identity(a.rows);
  rd_matrix even = rd_matrix_new(a.rows, a.rows), odd = rd_matrix_new(a.rows, a.rows);
  double coefficient = 1;
  for (int k = 0; k <= DEGREE; k++) {
    if (k > 0 && k % 2 == 0) power = rd_product(power, square);
    rd_add_block(k % 2 ? odd : even, 0, 0, coefficient, power);
    coefficient *= (DEGREE - k) / ((2.0 * DEGREE - k) * (k + 1));
  }
  odd = rd_product(a, odd);
  rd_matrix result = rd_matrix_copy(even);
  rd_add_block(result, 0, 0, 1, odd);
  rd_add_block(even, 0, 0, -1, odd);
  rd_solve(even, result);
  return result;
}

rd_matrix rd_exponential(rd_matrix a) {
  const double largest_meaningful = 0x1p60;
  int size = a.rows, count = size * size, squarings = 0;
  rd_matrix result = rd_matrix_copy(a);
  rd_mark mark = rd_arena_mark();
  const double *scales = rd_balance_scales(result);
  double norm = row_sum_norm(result);
  if (!(norm < largest_meaningful)) {
    rd_fail(RD_NO_SOLUTION, "a matrix of norm %g is too large for its exponential", norm);
  }
  while (ldexp(norm, -squarings) > LARGEST_NORM) squarings++;
  rd_scale(result.values, ldexp(1, -squarings), count);
  for (int step = 0; step <= squarings; step++) {
    rd_mark scratch = rd_arena_mark();
    rd_matrix next = step == 0 ? approximant(result) : rd_product(result, result);
    rd_swap(result.values, next.values, count);
    rd_release(scratch);
  }
  for (int i = 0; i < count; i++) result.values[i] *= scales[i / size] / scales[i % size];
  rd_release(mark);
  return result;
}
