// The rank of [B, A B, ...] says nothing past a few states, since its columns soon line up. Here
// each pole is tested alone: by the part of B along its left eigenvectors (the test of Popov,
// Belevitch and Hautus), and within a repeated pole by an orthogonal Krylov sequence.
#include "design/systems/analysis/controllability.h"

#include <float.h>

#include "design/core/arena.h"
#include "design/linalg/eigen.h"
#include "design/systems/conversions/decouple.h"
#include "design/systems/forms/states.h"

typedef struct {
  rd_system *balanced;
  rd_reach modes;
  rd_matrix hidden; // rows w, in the balanced states, for which w x never feels the input
} reach_test;

// Orthonormal rows that span what is at right angles to the independent rows of `a`.
static rd_matrix complement(rd_matrix a) {
  int size = a.columns;
  rd_matrix square = rd_matrix_new(size, size);
  rd_add_block(square, 0, 0, 1, a);
  return rd_block(rd_svd(square, RD_RIGHT_VECTORS).right, a.rows, 0, size - a.rows, size);
}

// Adds to the orthonormal rows of `basis` what `candidates` have outside them, above `noise`. Gives
// the new rows.
static rd_matrix extend(rd_matrix *basis, rd_matrix candidates, double noise) {
  // The second pass removes the rounding error of the first.
  for (int pass = 0; pass < 2; pass++) {
    rd_add_block(candidates, 0, 0, -1,
                 rd_product(rd_product_transposed(candidates, *basis), *basis));
  }
  rd_singular svd = rd_svd(candidates, RD_RIGHT_VECTORS);
  int count = 0, most = rd_min(svd.right.rows, basis->columns - basis->rows);
  while (count < most && svd.values[count] > noise) count++;
  svd.right.rows = count;
  basis->rows += count;
  rd_add_block(*basis, basis->rows - count, 0, 1, svd.right);
  return svd.right;
}

static void test_block(reach_test *result, int index, rd_matrix inputs, double tolerance) {
  const rd_mode_block *block = &result->modes.form->blocks[index];
  rd_matrix a = result->balanced->A;
  rd_mark mark = rd_arena_mark();
  rd_matrix left =
      rd_svd(rd_block(result->modes.form->inverse, block->start, 0, block->size, a.rows),
             RD_RIGHT_VECTORS)
          .right;
  rd_matrix driven = rd_product_transposed(inputs, left),
            reached = rd_matrix_new(block->size, block->size);
  for (int i = 0; i < inputs.rows; i++) {
    result->modes.strengths[index] =
        fmax(result->modes.strengths[index], rd_length(RD_ROW(driven, i), block->size));
  }
  reached.rows = 0;
  rd_matrix newest = extend(&reached, driven, tolerance);
  if (block->multiplicity > 1) {
    rd_matrix own = rd_product_transposed(rd_product(left, a), left);
    double noise = tolerance * rd_matrix_norm(a) / sqrt(a.rows);
    while (newest.rows > 0) newest = extend(&reached, rd_product_transposed(newest, own), noise);
  }
  // A pole and its conjugate are reached together, so an odd count of their states is no finding.
  int width = block->size / block->multiplicity;
  result->modes.reached[index] = reached.rows % width ? block->size : reached.rows;
  result->modes.rank += result->modes.reached[index];
  if (result->modes.reached[index] < block->size) {
    rd_matrix lost = rd_product(complement(reached), left);
    rd_add_block(result->hidden, result->hidden.rows, 0, 1, lost);
    result->hidden.rows += lost.rows;
  }
  rd_release(mark);
}

static reach_test test_reach(const rd_system *ss, double tolerance) {
  int size = ss->A.rows;
  rd_system *balanced = rd_balanced(ss);
  const rd_decoupled *form = rd_decouple(balanced, RD_REPEAT_TOLERANCE);
  reach_test result = {
      .balanced = balanced,
      .modes = {.form = form, .strengths = RD_NEW(double, size), .reached = RD_NEW(int, size)},
      .hidden = rd_matrix_new(size, size)};
  result.hidden.rows = 0;
  // Each input counts alike, whatever its units.
  rd_matrix inputs = rd_transpose(balanced->B);
  for (int i = 0; i < inputs.rows; i++) {
    double length = rd_length(RD_ROW(inputs, i), size);
    for (int k = 0; k < size && length > 0; k++) RD_AT(inputs, i, k) /= length;
  }
  for (int i = 0; i < form->count; i++) test_block(&result, i, inputs, tolerance);
  return result;
}

rd_reach rd_find_reach(const rd_system *ss, double tolerance) {
  return test_reach(ss, tolerance).modes;
}

// An orthogonal projection, so that the states that stay are no worse conditioned than they were.
static const rd_system *controllable_part(const rd_system *ss, double tolerance) {
  reach_test found = test_reach(ss, tolerance);
  if (found.hidden.rows == 0) return ss;
  rd_matrix kept = complement(found.hidden);
  rd_system *part = rd_project(found.balanced, kept, rd_transpose(kept));
  // Balancing would take rounding error in place of a zero for a badly scaled state, and blow it
  // up.
  double noise = 8 * DBL_EPSILON * rd_matrix_norm(found.balanced->A);
  rd_clear_below(part->A, noise);
  return part;
}

const rd_system *rd_minimal_realization(const rd_system *ss, double tolerance) {
  for (int side = 0; side < 2; side++) ss = rd_transposed(controllable_part(ss, tolerance));
  return ss;
}
