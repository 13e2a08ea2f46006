#include "design/linalg/polynomial.h"

#include <float.h>

#include "design/core/arena.h"
#include "design/linalg/complex_matrix.h"
#include "design/linalg/eigen.h"

rd_roots rd_roots_new(int capacity) {
  return (rd_roots){.count = 0, .values = RD_NEW(rd_complex, capacity)};
}

rd_polynomial rd_polynomial_new(int count) {
  return (rd_polynomial){.count = count, .values = RD_NEW(double, count)};
}

rd_polynomial rd_polynomial_from(const double *values, int count) {
  return (rd_polynomial){.count = count, .values = RD_COPY(double, values, count)};
}

rd_polynomial rd_trim_leading(rd_polynomial p) {
  for (; p.count > 1 && p.values[0] == 0; p.count--) p.values++;
  return p;
}

rd_polynomial rd_trim_trailing(rd_polynomial p) {
  while (p.count > 1 && p.values[p.count - 1] == 0) p.count--;
  return p;
}

static rd_complex horner(rd_polynomial p, int first, int step, rd_complex x) {
  double re = 0, im = 0;
  for (int i = 0; i < p.count; i++) {
    double next = re * creal(x) - im * cimag(x) + p.values[first + i * step];
    im = re * cimag(x) + im * creal(x);
    re = next;
  }
  return rd_cmplx(re, im);
}

rd_complex rd_evaluate_falling(rd_polynomial p, rd_complex x) {
  return horner(p, 0, 1, x);
}

rd_complex rd_evaluate_rising(rd_polynomial p, rd_complex x) {
  return horner(p, p.count - 1, -1, x);
}

rd_polynomial rd_polynomial_product(rd_polynomial p, rd_polynomial q) {
  if (p.count > q.count) return rd_polynomial_product(q, p);
  rd_polynomial product = rd_polynomial_new(p.count + q.count - 1);
  for (int i = 0; i < p.count; i++)
    rd_add_scaled(product.values + i, p.values[i], q.values, q.count);
  return product;
}

// Newton's step from x, and the residual there as a fraction of the terms that make it. Outside the
// unit circle the polynomial is read backwards in 1 / x, which cannot overflow.
static rd_complex newton_step(rd_polynomial p, rd_complex x, double *residual) {
  bool is_outside = rd_norm(x) > 1;
  rd_complex y = is_outside ? rd_cdiv(1, x) : x, value = 0, slope = 0;
  double radius = cabs(y), terms = 0;
  for (int i = 0; i < p.count; i++) {
    double coefficient = p.values[is_outside ? p.count - 1 - i : i];
    slope = rd_cmul(slope, y) + value;
    value = rd_cmul(value, y) + coefficient;
    terms = terms * radius + fabs(coefficient);
  }
  *residual = cabs(value) / terms;
  if (is_outside) slope = rd_cmul(y, (p.count - 1) * value - rd_cmul(y, slope));
  return rd_cdiv(value, slope);
}

// An end coefficient near 0, as a windowed sinc has, costs the eigenvalues digits that Newton's
// method wins back. Otherwise they are left: their errors cancel in the product, and Newton's do
// not.
static void polish(rd_polynomial p, rd_complex *roots) {
  const double acceptable = 1e-11, isolation = 100;
  const int rounds = 3, degree = p.count - 1;
  for (int round = 0; round < rounds; round++) {
    rd_complex *steps = RD_NEW(rd_complex, degree);
    double worst = 0, residual;
    for (int i = 0; i < degree; i++) {
      steps[i] = newton_step(p, roots[i], &residual);
      worst = fmax(worst, residual);
      for (int j = 0; j < degree; j++) {
        if (j != i && !(isolation * rd_rough_size(steps[i]) < rd_rough_size(roots[i] - roots[j])))
          return;
      }
    }
    if (round == 0 && worst <= acceptable) return;
    for (int i = 0; i < degree; i++) roots[i] -= steps[i];
  }
}

rd_roots rd_polynomial_roots(rd_polynomial p) {
  p = rd_trim_leading(p);
  int degree = rd_trim_trailing(p).count - 1;
  if (degree > RD_MAX_ROOTS) {
    rd_fail(RD_LIMIT_EXCEEDED,
            "the degree of a polynomial must be at most %d to find its roots, but is %d",
            RD_MAX_ROOTS, degree);
  }
  rd_roots roots = {.count = p.count - 1, .values = RD_NEW(rd_complex, p.count - 1)};
  rd_mark mark = rd_arena_mark();
  rd_matrix companion = rd_matrix_new(degree, degree);
  for (int j = 0; j < degree; j++) {
    companion.values[j] = -p.values[j + 1] / p.values[0];
    if (j > 0) RD_AT(companion, j, j - 1) = 1;
  }
  rd_swap((double *)roots.values, (double *)rd_eigenvalues(companion), 2 * degree);
  if (degree > 1) polish(rd_trim_trailing(p), roots.values);
  rd_release(mark);
  return roots;
}

// The order in which to multiply factors so that partial products stay small (Leja's): each next
// root is the farthest from those before it and their conjugates.
static int *spread_order(rd_roots roots) {
  int *order = RD_NEW(int, roots.count);
  rd_mark mark = rd_arena_mark();
  double *log_distance = RD_NEW(double, roots.count);
  for (int i = 0; i < roots.count; i++) order[i] = i;
  for (int k = 1; k < roots.count; k++) {
    rd_complex last = roots.values[order[k - 1]];
    int farthest = k;
    for (int i = k; i < roots.count; i++) {
      rd_complex root = roots.values[order[i]];
      log_distance[order[i]] += log(rd_norm(root - last) * rd_norm(root - conj(last)) + DBL_MIN);
      if (log_distance[order[i]] > log_distance[order[farthest]]) farthest = i;
    }
    int chosen = order[farthest];
    order[farthest] = order[k];
    order[k] = chosen;
  }
  rd_release(mark);
  return order;
}

rd_polynomial rd_polynomial_with_roots(rd_roots roots) {
  rd_polynomial p = rd_polynomial_new(roots.count + 1);
  rd_mark mark = rd_arena_mark();
  rd_roots upper = rd_roots_new(roots.count);
  for (int i = 0; i < roots.count; i++) {
    if (!(cimag(roots.values[i]) < 0)) upper.values[upper.count++] = roots.values[i];
  }
  const int *order = spread_order(upper);
  p.values[0] = 1;
  for (int k = 0; k < upper.count; k++) {
    rd_complex root = upper.values[order[k]];
    bool is_pair = cimag(root) > 0;
    double linear = is_pair ? -2 * creal(root) : -creal(root),
           constant = is_pair ? rd_norm(root) : 0;
    for (int i = roots.count; i > 0; i--) {
      p.values[i] += linear * p.values[i - 1] + (i > 1 ? constant * p.values[i - 2] : 0);
    }
  }
  rd_release(mark);
  return p;
}
