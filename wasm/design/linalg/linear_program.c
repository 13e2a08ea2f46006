// The dual simplex method. It holds as many constraints as there are unknowns, starting from a
// corner of the bounds, and exchanges one at a time for the constraint that is broken most.
#include "design/linalg/linear_program.h"

#include "design/core/arena.h"
#include "design/linalg/solve.h"

enum { STEPS_PER_UNKNOWN = 40 };
// Small costs on the other unknowns break the ties that would let the exchange cycle.
static const double TIE_BREAK = 1e-13;
static const double TOLERANCE = 1e-9, LEAST_PIVOT = 1e-9;

// Writes the constraint that x breaks most, and its limit after it. False if there is none.
static bool find_broken(rd_matrix constraints, const double *limits, const double *bounds,
                        const double *x, double *broken) {
  int size = constraints.columns;
  int worst = -1;
  double most = TOLERANCE;
  for (int i = 0; i < constraints.rows + size; i++) {
    int j = i - constraints.rows;
    double excess =
        j < 0 ? rd_dot(RD_ROW(constraints, i), x, size) - limits[i] : fabs(x[j]) - bounds[j];
    if (!(excess > most)) continue;
    most = excess;
    worst = i;
  }
  if (worst < 0) return false;
  int bound = worst - constraints.rows;
  for (int j = 0; j < size; j++) {
    broken[j] = bound < 0 ? RD_AT(constraints, worst, j) : j == bound ? copysign(1, x[j]) : 0;
  }
  broken[size] = bound < 0 ? limits[worst] : bounds[bound];
  return true;
}

// The held constraint whose multiplier is first to reach 0 as that of `entering` grows, or -1.
static int find_leaving(rd_matrix held, const double *entering) {
  int size = held.rows;
  rd_matrix sides = rd_matrix_new(size, 2);
  for (int j = 0; j < size; j++) {
    RD_AT(sides, j, 0) = j == size - 1 ? -1 : -TIE_BREAK * (1 + (double)j / size);
    RD_AT(sides, j, 1) = entering[j];
  }
  if (!rd_solve(rd_transpose(held), sides)) return -1;
  double largest = 0;
  for (int i = 0; i < size; i++) largest = fmax(largest, RD_AT(sides, i, 1));
  int leaving = -1;
  double least = INFINITY;
  for (int i = 0; i < size; i++) {
    double ratio = fabs(RD_AT(sides, i, 0)) / RD_AT(sides, i, 1);
    if (!(RD_AT(sides, i, 1) > LEAST_PIVOT * largest && ratio < least)) continue;
    least = ratio;
    leaving = i;
  }
  return leaving;
}

void rd_minimize_last(rd_matrix constraints, const double *limits, const double *bounds,
                      double *x) {
  int size = constraints.columns;
  rd_matrix held = rd_matrix_new(size, size);
  rd_add_diagonal(held, -1);
  double *held_limits = RD_COPY(double, bounds, size);
  double *entering = RD_NEW(double, size + 1);
  for (int step = 0; step < STEPS_PER_UNKNOWN * size; step++) {
    for (int j = 0; j < size; j++) x[j] = held_limits[j];
    if (!rd_solve(held, rd_column(x, size))) break;
    if (!find_broken(constraints, limits, bounds, x, entering)) break;
    rd_mark mark = rd_arena_mark();
    int leaving = find_leaving(held, entering);
    rd_release(mark);
    if (leaving < 0) break;
    rd_swap(RD_ROW(held, leaving), entering, size);
    held_limits[leaving] = entering[size];
  }
}
