#include "design/linalg/solve.h"
#include "design/core/arena.h"

#include <float.h>

// Substitution through a triangle whose entry (i, j) is values[i * row_step + j * column_step].
static void substitute(const double *values, int row_step, int column_step, bool is_upper,
                       rd_matrix b) {
  for (int step = 0; step < b.rows; step++) {
    int i = is_upper ? b.rows - 1 - step : step;
    const double *row = values + i * row_step;
    for (int j = is_upper ? i + 1 : 0, end = j + step; j < end; j++) {
      if (b.columns == 1) {
        b.values[i] -= row[j * column_step] * b.values[j];
      } else {
        rd_add_scaled(RD_ROW(b, i), -row[j * column_step], RD_ROW(b, j), b.columns);
      }
    }
    for (int k = 0; k < b.columns; k++) RD_AT(b, i, k) /= row[i * column_step];
  }
}

static bool eliminate(rd_matrix a, rd_matrix b) {
  int size = a.rows;
  // With rows of one size, a pivot can be judged against the column it came from.
  double *column_size = RD_NEW(double, size);
  for (int i = 0; i < size; i++) {
    double scale = rd_unit_scale(rd_largest(RD_ROW(a, i), size));
    rd_scale(RD_ROW(a, i), scale, size);
    rd_scale(RD_ROW(b, i), scale, b.columns);
    for (int j = 0; j < size; j++) column_size[j] += fabs(RD_AT(a, i, j));
  }
  for (int k = 0; k < size; k++) {
    int pivot = k;
    for (int i = k + 1; i < size; i++) {
      if (fabs(RD_AT(a, i, k)) > fabs(RD_AT(a, pivot, k))) pivot = i;
    }
    if (!(fabs(RD_AT(a, pivot, k)) > DBL_EPSILON * column_size[k])) return false;
    rd_swap(RD_ROW(a, k), RD_ROW(a, pivot), size);
    rd_swap(RD_ROW(b, k), RD_ROW(b, pivot), b.columns);
    for (int i = k + 1; i < size; i++) {
      double factor = -RD_AT(a, i, k) / RD_AT(a, k, k);
      rd_add_scaled(RD_ROW(a, i) + k, factor, RD_ROW(a, k) + k, size - k);
      rd_add_scaled(RD_ROW(b, i), factor, RD_ROW(b, k), b.columns);
    }
  }
  return true;
}

bool rd_solve(rd_matrix a, rd_matrix b) {
  rd_mark mark = rd_arena_mark();
  rd_matrix upper = rd_matrix_copy(a);
  bool is_regular = eliminate(upper, b);
  if (is_regular) substitute(upper.values, upper.columns, 1, true, b);
  rd_release(mark);
  return is_regular;
}

bool rd_cholesky(rd_matrix a) {
  for (int i = 0; i < a.rows; i++) {
    double *row = RD_ROW(a, i);
    for (int j = 0; j < i; j++) row[j] = (row[j] - rd_dot(row, RD_ROW(a, j), j)) / RD_AT(a, j, j);
    double rest = row[i] - rd_dot(row, row, i);
    if (!(rest > 0)) return false;
    row[i] = sqrt(rest);
    for (int j = i + 1; j < a.columns; j++) row[j] = 0;
  }
  return true;
}

void rd_solve_lower(rd_matrix lower, rd_matrix b) {
  substitute(lower.values, lower.columns, 1, false, b);
}

void rd_solve_lower_transposed(rd_matrix lower, rd_matrix b) {
  substitute(lower.values, 1, lower.columns, true, b);
}

void rd_cholesky_solve(rd_matrix lower, rd_matrix b) {
  rd_solve_lower(lower, b);
  rd_solve_lower_transposed(lower, b);
}

// A column of the matrix that is being factored.
typedef struct {
  int index;
  double scale;
  double remaining; // the squared length of the part outside the span of the chosen columns
  double measured;  // `remaining` when it was last summed afresh
} column_state;

// Takes a finished entry out of the column's length. Subtraction soon runs out of digits.
static void shorten(column_state *state, const double *column, int count) {
  const double trusted_fraction = 1e-7;
  state->remaining -= column[0] * column[0];
  if (state->remaining > trusted_fraction * state->measured) return;
  state->remaining = state->measured = rd_dot(column + 1, column + 1, count - 1);
}

// Both matrices hold columns as rows. Leaves R' in `columns` and Q' b in `targets`; gives the rank.
static int triangulate(rd_matrix columns, column_state *states, rd_matrix targets,
                       double tolerance) {
  int rank = 0;
  for (; rank < rd_min(columns.rows, columns.columns); rank++) {
    int pivot = rank, count = columns.columns - rank;
    for (int j = rank + 1; j < columns.rows; j++) {
      if (states[j].remaining > states[pivot].remaining) pivot = j;
    }
    column_state chosen = states[pivot];
    if (!(chosen.remaining > tolerance * tolerance)) break;
    states[pivot] = states[rank];
    states[rank] = chosen;
    rd_swap(RD_ROW(columns, rank), RD_ROW(columns, pivot), columns.columns);

    double *reflector = RD_ROW(columns, rank) + rank;
    double diagonal = rd_make_reflector(reflector, count);
    for (int j = rank + 1; j < columns.rows; j++) {
      rd_reflect(RD_ROW(columns, j) + rank, reflector, count);
      shorten(&states[j], RD_ROW(columns, j) + rank, count);
    }
    for (int j = 0; j < targets.rows; j++) rd_reflect(RD_ROW(targets, j) + rank, reflector, count);
    reflector[0] = diagonal;
  }
  return rank;
}

rd_solution rd_least_squares(rd_matrix a, rd_matrix b, double tolerance) {
  rd_matrix x = rd_matrix_new(a.columns, b.columns);
  rd_mark mark = rd_arena_mark();
  rd_matrix columns = rd_transpose(a), targets = rd_transpose(b);
  column_state *states = RD_NEW(column_state, a.columns);
  for (int j = 0; j < a.columns; j++) {
    double length = rd_length(RD_ROW(columns, j), a.rows);
    double square = length > DBL_MIN ? 1 : 0;
    states[j] = (column_state){
        .index = j, .scale = square > 0 ? 1 / length : 0, .remaining = square, .measured = square};
    rd_scale(RD_ROW(columns, j), states[j].scale, a.rows);
  }
  double rounding = 4 * DBL_EPSILON * sqrt(a.rows + a.columns);
  int rank = triangulate(columns, states, targets, tolerance > rounding ? tolerance : rounding);

  rd_matrix solved = rd_transpose(rd_block(targets, 0, 0, b.columns, rank));
  rd_solve_lower_transposed(columns, solved);
  for (int j = 0; j < rank; j++) {
    rd_add_scaled(RD_ROW(x, states[j].index), states[j].scale, RD_ROW(solved, j), b.columns);
  }
  rd_release(mark);
  return (rd_solution){.x = x, .rank = rank};
}
