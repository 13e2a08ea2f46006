// The zeros and gain of a state-space system with one input and one output.
//
// In coordinates where B is the first axis and A is Hessenberg, a system without a direct term has
// the zeros of a smaller one: its first state becomes the input, and C's first entry the direct
// term. Once there is a direct term, the zeros are the poles of the inverse system.
#include "design/systems/conversions/factor.h"

#include <float.h>

#include "design/core/arena.h"
#include "design/linalg/complex_matrix.h"
#include "design/linalg/eigen.h"
#include "design/linalg/reduce.h"
#include "design/systems/forms/evaluate.h"
#include "design/systems/forms/poles.h"
#include "design/systems/forms/roots.h"
#include "design/systems/forms/states.h"

// How many of D, C B, C A B, ... are zero but for the rounding of their own terms. Judging each by
// its terms, and not by a norm, keeps one that is truly tiny.
static int relative_degree(const rd_system *ss) {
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
static void factor_at(rd_system *zpk, rd_matrix whole, double shift, int degree) {
  int count = whole.rows - 1 - degree;
  zpk->gain = whole.values[degree];
  for (int i = 0; i < degree; i++) rd_scale_gain(zpk, RD_AT(whole, i + 1, i));
  if (zpk->gain == 0 || count == 0) return;
  rd_matrix inverse = rd_block(whole, degree + 1, degree + 1, count, count);
  rd_add_scaled(inverse.values, -RD_AT(whole, degree + 1, degree) / whole.values[degree],
                whole.values + degree + 1, count);
  const rd_complex *zeros = rd_eigenvalues(inverse);
  for (int i = 0; i < count; i++) {
    // A digital zero this near the origin would only add a coefficient of rounding error.
    bool is_origin = rd_is_digital(zpk) && cabs(zeros[i] + shift) <= 64 * DBL_EPSILON;
    rd_add_root(&zpk->zeros, is_origin ? 0 : zeros[i] + shift);
  }
}

// Entries of the top row up to this fraction of C may be taken for zero: first only those that
// `relative_degree` calls so, and then any. The first that gives the right response is kept.
static const struct {
  double if_noise, always;
} NEGLIGIBLE[] = {
    {.if_noise = 1e-7, .always = 0},      {.if_noise = 0, .always = 0},
    {.if_noise = 1e-15, .always = 1e-15}, {.if_noise = 1e-13, .always = 1e-13},
    {.if_noise = 1e-11, .always = 1e-11}, {.if_noise = 1e-8, .always = 1e-8},
};

typedef struct {
  const rd_system *source;
  rd_roots poles;
  rd_system *best;
  double error;
} search;

static const double GOOD_ENOUGH = 1e-11;

// `ss` is the source in other coordinates, and is used up.
static void try_coordinates(search *found, rd_system *ss) {
  int size = ss->A.rows;
  // Slow digital poles crowd around 1, and what tells them apart is lost beside it.
  double shift = 0;
  for (int i = 0; i < size && rd_is_digital(ss); i++) shift += RD_AT(ss->A, i, i) / size;
  shift = rd_clamp(round(shift), -1, 1);
  rd_add_diagonal(ss->A, -shift);
  int degree_by_terms = relative_degree(ss);

  rd_matrix whole = rd_matrix_new(size + 1, size + 1);
  rd_add_block(whole, 0, 0, 1, ss->D);
  rd_add_block(whole, 0, 1, 1, ss->C);
  rd_add_block(whole, 1, 0, 1, ss->B);
  rd_add_block(whole, 1, 1, 1, ss->A);
  rd_hessenberg(whole, rd_matrix_new(size + 1, 0));
  double output_size = rd_matrix_norm(ss->C);
  double direct_size = output_size * (rd_matrix_norm(ss->B) / (rd_matrix_norm(ss->A) + DBL_MIN));

  const int trials = RD_LENGTH_OF(NEGLIGIBLE);
  for (int i = 0, tried = -1; i < trials && found->error > GOOD_ENOUGH; i++) {
    int degree = 0;
    for (; degree <= size; degree++) {
      double fraction = degree < degree_by_terms ? NEGLIGIBLE[i].if_noise : NEGLIGIBLE[i].always;
      if (!(fabs(whole.values[degree]) <= fraction * (degree ? output_size : direct_size))) break;
    }
    if (degree == tried) continue;
    tried = degree;
    rd_system *trial = rd_zpk_new(rd_roots_new(size), found->poles, 0, ss->sample_rate);
    if (degree <= size) factor_at(trial, whole, shift, degree);
    double error = rd_mismatch(found->source, trial, found->poles);
    // An earlier trial has the more faithful count of zeros, so a later one must be much better.
    if (found->best && !(error < found->error / 16)) continue;
    found->best = trial;
    found->error = error;
  }
}

// Balancing cannot see a weak link between two parts of a cascade. Scaling each state by its own
// peak response can.
static rd_system *with_level_states(const rd_system *source, rd_roots poles) {
  rd_system *ss = rd_hessenberg_form(source);
  int size = ss->A.rows;
  rd_roots probes = rd_probes(poles, rd_is_digital(ss), RD_MAX_ORDER / 16);
  rd_complex *states = RD_NEW(rd_complex, size);
  double *peaks = RD_NEW(double, size);
  for (int k = 0; k < probes.count; k++) {
    if (!rd_state_response(ss, probes.values[k], states)) continue;
    for (int i = 0; i < size; i++) peaks[i] = fmax(peaks[i], rd_rough_size(states[i]));
  }
  for (int i = 0; i < size; i++) {
    double scale = rd_unit_scale(peaks[i]);
    rd_scale(RD_ROW(ss->A, i), scale, size);
    for (int j = 0; j < size; j++) RD_AT(ss->A, j, i) /= scale;
    ss->B.values[i] *= scale;
    ss->C.values[i] /= scale;
  }
  return ss;
}

rd_system *rd_factor_state_space(const rd_system *ss) {
  search found = {.source = ss, .poles = rd_poles(ss), .best = NULL, .error = INFINITY};
  try_coordinates(&found, rd_balanced(ss));
  if (found.error > GOOD_ENOUGH) try_coordinates(&found, with_level_states(ss, found.poles));
  return found.best;
}
