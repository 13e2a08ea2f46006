// The rank of [B, A B, ...] says nothing past a few states, since its columns soon line up. Here
// each pole is tested alone. The part of B along its left eigenvectors clears most poles cheaply,
// and deflation.h decides on the weak and the repeated ones.
#include "design/systems/analysis/controllability.h"

#include "design/core/arena.h"
#include "design/linalg/complex_matrix.h"
#include "design/systems/analysis/cancel.h"
#include "design/systems/analysis/deflation.h"
#include "design/systems/analysis/weakness.h"
#include "design/systems/conversions/pseudozeros.h"
#include "design/systems/conversions/realize.h"
#include "design/systems/forms/poles.h"
#include "design/systems/forms/roots.h"
#include "design/systems/forms/states.h"

// Elimination on more states, for each weak pole, is slow. Their modal states then serve instead.
enum { MOST_ELIMINATED = 40 };

// For each state of a balanced, and so block triangular, matrix: the first of the states that it
// both feeds and is fed by.
static int *loop_starts(rd_matrix a) {
  int *starts = RD_NEW(int, a.rows);
  for (int j = 0, start = 0, end = 0; j < a.rows; j++) {
    if (j > end) start = end = j;
    for (int i = end + 1; i < a.rows; i++) {
      if (RD_AT(a, i, j) != 0) end = i;
    }
    starts[j] = start;
  }
  return starts;
}

typedef struct {
  const rd_system *balanced;
  const rd_decoupled *form;
  int *firsts;    // of each block: the states before this one are downstream of its poles
  rd_roots poles; // that may be hidden
  bool is_modal;  // whether to test each block in its own modal states
  rd_deflation whole;
} reach_test;

// Tries the block's pole for as long as states go, and then each pole that belongs to it, since a
// block may also hold poles that are merely close. Each block starts from the whole system, so that
// errors do not pile up.
static void test_block(reach_test *test, int index, bool ignores_inputs, double tolerance) {
  const rd_decoupled *form = test->form;
  const rd_mode_block *block = &form->blocks[index];
  int order = form->basis.rows;
  double *weights = RD_NEW(double, order);
  for (int i = 0; i < order; i++)
    weights[i] = rd_length(RD_ROW(form->basis, i) + block->start, block->size);
  rd_suspect suspect = {.ignores_inputs = ignores_inputs, .weights = weights};
  const rd_system *ss = test->balanced;
  if (test->is_modal) {
    rd_matrix own = rd_block(rd_identity(order), block->start, 0, block->size, order);
    ss = rd_project(form->system, own, rd_transpose(own));
    double *alike = RD_NEW(double, block->size);
    for (int i = 0; i < block->size; i++) alike[i] = 1;
    suspect.weights = alike;
  }
  rd_deflation trial = rd_start_deflation(ss);
  trial.work = test->whole.work;
  // What lies downstream cannot hide the pole, and would only add its rounding error.
  int skipped = test->is_modal ? 0 : test->firsts[index];
  trial.states += skipped;
  trial.count -= skipped;
  for (int i = -1; i < (block->multiplicity > 1 ? test->poles.count : 0); i++) {
    rd_complex pole = suspect.pole = i < 0 ? block->pole : test->poles.values[i];
    if (i >= 0 && (cimag(pole) < 0 || pole == block->pole || rd_nearest_block(form, pole) != index))
      continue;
    suspect.slack = tolerance * rd_distance_from_dc(pole, rd_is_digital(ss));
    while (trial.hidden.rows + (cimag(pole) > 0) < block->size && rd_deflate(&trial, suspect))
      continue;
  }
  test->whole.work = trial.work;
  rd_matrix hidden = trial.hidden;
  if (test->is_modal)
    hidden = rd_product(hidden, rd_block(form->inverse, block->start, 0, block->size, order));
  for (int i = 0; i < hidden.rows; i++) rd_remove_hidden(&test->whole, RD_ROW(hidden, i), weights);
}

// Whether a mode may be judged beside the others. Nearly dependent ones have errors of their own,
// and so have those of a cascade, whose entries tell more.
static bool has_sound_modes(const reach_test *test, rd_roots poles, const int *starts) {
  const double worst_condition = 100 * fmax(poles.count, 10), same_pole = 1e-6;
  for (int j = 0; j < poles.count; j++) {
    rd_complex pole = poles.values[starts[j]];
    for (int i = 0; i < starts[j]; i++) {
      bool differs =
          rd_rough_size(poles.values[starts[i]] - pole) > same_pole * rd_rough_size(pole);
      if (differs && RD_AT(test->balanced->A, i, j) != 0) return false;
    }
  }
  return rd_matrix_norm(test->form->inverse) < worst_condition;
}

rd_reach rd_find_reach(const rd_system *system, bool is_dual, double tolerance,
                       const rd_reach *earlier) {
  // Rounding error in the eigenvectors can give a hidden mode this much strength; and making states
  // from roots can part a zero this far from its pole.
  const double suspicious = 1e-5;
  const rd_system *ss = is_dual ? rd_transposed(rd_realize(system)) : rd_realize(system);
  const rd_system *balanced = rd_balanced(ss);
  const rd_decoupled *form = rd_decouple(balanced, RD_REPEAT_TOLERANCE);
  rd_reach reach = {.form = form,
                    .strengths = RD_NEW(double, form->count),
                    .is_hidden = RD_NEW(bool, form->count)};
  rd_roots poles = rd_poles(balanced); // in the order of the states
  // Roots tell better than the states made from them which poles may be hidden.
  bool by_roots = rd_gives_roots(system);
  rd_cancellation cancelled = by_roots ? rd_cancel_roots(system, tolerance) : (rd_cancellation){0};
  reach_test test = {.balanced = balanced,
                     .form = form,
                     .poles = by_roots ? cancelled.poles : poles,
                     .firsts = RD_NEW(int, form->count),
                     .whole = rd_start_deflation(balanced)};
  const int *starts = loop_starts(balanced->A);
  bool is_costly = false;
  for (int i = poles.count - 1; i >= 0; i--) {
    if (cimag(poles.values[i]) >= 0)
      test.firsts[rd_nearest_block(form, poles.values[i])] = starts[i];
    is_costly |= i - starts[i] >= MOST_ELIMINATED;
  }
  bool *is_listed = RD_NEW(bool, form->count);
  for (int i = 0; i < test.poles.count; i++) {
    rd_complex pole = test.poles.values[i];
    if (cimag(pole) < 0) continue;
    is_listed[rd_nearest_block(form, pole)] |=
        !earlier || earlier->is_hidden[rd_nearest_block(earlier->form, pole)];
  }
  rd_matrix inputs = rd_transpose(balanced->B);
  bool is_sound = has_sound_modes(&test, poles, starts);
  is_costly &= is_sound;
  for (int i = 0; i < form->count; i++) {
    rd_mark mark = rd_arena_mark();
    const rd_mode_block *block = &form->blocks[i];
    double strength = reach.strengths[i] = rd_mode_strength(form, block, inputs);
    bool is_repeated = block->multiplicity > 1;
    int before = test.whole.count;
    if (is_listed[i] && (by_roots || is_repeated || strength <= fmax(tolerance, suspicious))) {
      bool goes =
          strength <= tolerance &&
          (is_costly || ((is_sound || by_roots) && rd_is_negligible(form, block, tolerance)));
      test.is_modal = is_costly || (goes && ss->A.rows > MOST_ELIMINATED);
      bool is_rounded = by_roots || (system->kind == RD_PARALLEL && is_repeated);
      test_block(&test, i, goes, is_rounded ? fmax(tolerance, suspicious) : tolerance);
    }
    reach.is_hidden[i] = test.whole.count < before;
    rd_release(mark);
  }
  reach.rank = test.whole.count;
  // The input reaches every state of a tf, and the output sees all but those that cancel.
  if (is_dual && rd_is_digital_tf(system) &&
      (cancelled.is_vague || reach.rank + cancelled.poles.count != ss->A.rows))
    rd_fail_vague(RD_NO_SOLUTION, "which of its poles cancel");
  reach.part = reach.rank == ss->A.rows ? ss : rd_deflated(&test.whole, balanced);
  return reach;
}
