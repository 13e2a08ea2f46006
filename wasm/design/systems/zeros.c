// The zeros and gain of a state-space system with one input and one output.
//
// In coordinates where B is the first axis and A is Hessenberg, a system without a direct term has
// the zeros of a smaller one: its first state becomes the input, and C's first entry the direct
// term. Once there is a direct term, the zeros are the poles of the inverse system.
#include <float.h>

#include "design/linalg/eigen.h"
#include "design/linalg/reduce.h"
#include "design/systems/forms.h"

// How many of D, C B, C A B, ... are zero but for the rounding of their own terms. Judging each by
// its terms, and not by a norm, keeps one that is truly tiny.
RD_COMPACT static int relative_degree(const rd_system *ss) {
  const double rounding = 1024 * DBL_EPSILON;
  if (*ss->D.values != 0) return 0;
  int size = ss->A.rows, degree = 1;
  rd_matrix magnitudes = rd_matrix_copy(ss->A), state = rd_transpose(ss->B);
  rd_matrix bound = rd_matrix_copy(state);
  for (int i = 0; i < size * size; i++) magnitudes.values[i] = fabs(magnitudes.values[i]);
  for (int i = 0; i < size; i++) bound.values[i] = fabs(bound.values[i]);
  for (; degree <= size; degree++) {
    double noise = 0;
    for (int i = 0; i < size; i++) noise += fabs(ss->C.values[i]) * bound.values[i];
    if (fabs(rd_dot(ss->C.values, state.values, size)) > rounding * noise) break;
    rd_scale(state.values, rd_normalize(bound), size);
    state = rd_product_transposed(state, ss->A);
    bound = rd_product_transposed(bound, magnitudes);
  }
  return degree;
}

// `whole` is the Hessenberg [D C; B A - shift]. The first `degree` entries of its top row count as
// 0.
RD_COMPACT static void factor_at(rd_system *zpk, rd_matrix whole, double shift, int degree) {
  int count = whole.rows - 1 - degree;
  zpk->zeros = rd_roots_new(whole.rows);
  zpk->gain = count < 0 ? 0 : whole.values[degree];
  zpk->gain_exponent = 0;
  for (int i = 0; i < degree && count >= 0; i++) rd_scale_gain(zpk, RD_AT(whole, i + 1, i));
  if (zpk->gain == 0 || count <= 0) return;
  rd_matrix inverse = rd_block(whole, degree + 1, degree + 1, count, count);
  rd_add_scaled(inverse.values, -RD_AT(whole, degree + 1, degree) / whole.values[degree],
                whole.values + degree + 1, count);
  const rd_complex *zeros = rd_eigenvalues(inverse);
  for (int i = 0; i < count; i++) {
    // What is left of a zero at the origin once the shift is undone.
    bool is_origin =
        cabs(zeros[i] + shift) <= 8 * DBL_EPSILON * fabs(shift) && cimag(zeros[i]) == 0;
    rd_add_root(&zpk->zeros, is_origin ? 0 : zeros[i] + shift);
  }
}

// Entries of the top row up to this fraction of C may be taken for zero: first only those that
// `relative_degree` calls so, and then any. The first that gives the right response is kept.
static const struct {
  double if_noise, always;
} NEGLIGIBLE[] = {{1e-7, 0}, {0, 0}, {1e-15, 1e-15}, {1e-13, 1e-13}, {1e-11, 1e-11}, {1e-8, 1e-8}};

RD_COMPACT rd_system *rd_factor_state_space(const rd_system *ss) {
  const double good_enough = 1e-11;
  int size = ss->A.rows;
  rd_system *balanced = rd_balanced(ss);
  // Slow digital poles crowd around 1, and what tells them apart is lost beside it.
  double shift = 0;
  for (int i = 0; i < size && rd_is_digital(ss); i++) shift += RD_AT(ss->A, i, i) / size;
  shift = rd_clamp(round(shift), -1, 1);
  rd_add_diagonal(balanced->A, -shift);
  int degree_by_terms = relative_degree(balanced);

  rd_matrix whole = rd_matrix_new(size + 1, size + 1);
  rd_add_block(whole, 0, 0, 1, balanced->D);
  rd_add_block(whole, 0, 1, 1, balanced->C);
  rd_add_block(whole, 1, 0, 1, balanced->B);
  rd_add_block(whole, 1, 1, 1, balanced->A);
  rd_hessenberg(whole, rd_matrix_new(size + 1, 0));
  double output_size = rd_matrix_norm(balanced->C);
  double direct_size =
      output_size * (rd_matrix_norm(balanced->B) / (rd_matrix_norm(balanced->A) + DBL_MIN));

  rd_system *best = NULL, *trial = rd_zpk_new(rd_roots_new(0), rd_poles(ss), 0, ss->sample_rate);
  double least = INFINITY;
  for (int i = 0, tried = -1;
       i < (int)(sizeof NEGLIGIBLE / sizeof *NEGLIGIBLE) && least > good_enough; i++) {
    int degree = 0;
    for (; degree <= size; degree++) {
      double fraction = degree < degree_by_terms ? NEGLIGIBLE[i].if_noise : NEGLIGIBLE[i].always;
      if (fabs(whole.values[degree]) > fraction * (degree ? output_size : direct_size)) break;
    }
    if (degree == tried) continue;
    factor_at(trial, whole, shift, tried = degree);
    double error = rd_mismatch(ss, trial, trial->poles);
    // An earlier trial has the more faithful count of zeros, so a later one must be much better.
    if (best && !(error < least / 16)) continue;
    best = RD_COPY(rd_system, trial, 1);
    least = error;
  }
  return best;
}
