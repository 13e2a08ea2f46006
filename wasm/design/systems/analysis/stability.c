#include "design/systems/analysis/stability.h"

#include "design/core/arena.h"
#include "design/systems/conversions/decouple.h"
#include "design/systems/conversions/pseudozeros.h"
#include "design/systems/conversions/repeats.h"
#include "design/systems/forms/poles.h"
#include "design/systems/forms/roots.h"

typedef struct {
  bool is_digital;
  double scale; // of the largest pole
  rd_verdict verdict;
  rd_complex worst;
  bool settles;  // whether to allow for the rounding error of a polynomial
  bool is_vague; // that error leaves some pole on either side of the boundary
} finding;

static void judge(finding *found, rd_complex pole, bool is_coupled) {
  double margin = rd_margin(pole, found->is_digital);
  rd_verdict verdict = margin > 0 ? RD_IS_STABLE : RD_IS_UNSTABLE;
  if (rd_is_lossless(pole, found->is_digital, found->scale)) {
    verdict = is_coupled ? RD_IS_UNSTABLE : RD_IS_MARGINAL;
  }
  if (verdict < found->verdict) return;
  if (verdict == found->verdict && margin >= rd_margin(found->worst, found->is_digital)) return;
  found->verdict = verdict;
  found->worst = pole;
}

// In a product of factors, equal poles are always coupled.
static void judge_product(finding *found, const rd_system *system) {
  rd_mark mark = rd_arena_mark();
  rd_polynomial source = {0};
  rd_roots poles;
  if (system->kind == RD_TF) {
    // This leaves out the poles at the origin of a long numerator.
    source = found->is_digital ? rd_trim_trailing(system->sections->a) : system->sections->a;
    poles = rd_roots_with_repeats(source);
  } else {
    poles = rd_poles(system);
  }
  rd_roots near = rd_roots_new(poles.count);
  rd_add_roots(&near, poles);
  if (near.count <= RD_MAX_ORDER)
    rd_merge_repeats(near, source, found->is_digital, RD_HARMLESS_MERGE);
  for (int i = 0; i < near.count; i++) {
    if (found->settles && !rd_settle_pole(source, near, i)) {
      found->is_vague = true;
      continue;
    }
    bool is_repeated = false;
    for (int j = 0; j < i; j++) is_repeated |= near.values[j] == near.values[i];
    judge(found, near.values[i], is_repeated);
  }
  rd_release(mark);
}

// A block on the boundary is one pole. Any other may hold slow poles that only look alike beside
// the fast ones, so each of those is judged by itself.
static void judge_states(finding *found, const rd_system *ss, rd_roots poles) {
  const rd_decoupled *form = rd_decouple(ss, RD_REPEAT_TOLERANCE);
  for (int i = 0; i < poles.count; i++) {
    rd_complex pole = poles.values[i];
    if (cimag(pole) < 0) continue;
    const rd_mode_block *block = &form->blocks[rd_nearest_block(form, pole)];
    bool is_repeated = rd_is_lossless(block->pole, found->is_digital, found->scale);
    if (is_repeated || block->multiplicity == 1) pole = block->pole;
    for (int j = 0; j < i; j++) is_repeated |= poles.values[j] == pole;
    judge(found, pole, is_repeated && block->jordan_sizes[0] > 1);
  }
}

// Takes the poles as they were found, which is how they would play.
static finding judge_as_found(const rd_system *system, rd_roots poles) {
  // Only eigenvalues carry the rounding error of the largest of them.
  finding found = {.is_digital = rd_is_digital(system),
                   .scale = system->kind == RD_SS ? rd_largest_root(poles) : 0,
                   .verdict = RD_IS_STABLE};
  for (int i = 0; i < poles.count; i++) judge(&found, poles.values[i], false);

  // A repeated pole on the boundary is found as a ring, of which some part is never inside.
  if (found.verdict != RD_IS_STABLE && system->kind != RD_MODAL) {
    found.verdict = RD_IS_STABLE;
    if (system->kind == RD_SS) {
      judge_states(&found, system, poles);
    } else if (system->kind == RD_PARALLEL) {
      for (int i = 0; i < system->section_count; i++) judge_product(&found, rd_part(system, i));
    } else {
      judge_product(&found, system);
    }
    // If merging hid the pole, it is within rounding of both sides, and will not play as stable.
    for (int i = 0; i < poles.count && found.verdict == RD_IS_STABLE; i++) {
      judge(&found, poles.values[i], false);
    }
  }
  return found;
}

// The denominator of a controller form, or with `is_dual` of an observer form. Otherwise empty.
static rd_polynomial companion_polynomial(rd_matrix a, bool is_dual) {
  rd_polynomial p = rd_polynomial_new(a.rows + 1);
  p.values[0] = 1;
  for (int i = 0; i < a.rows; i++) {
    for (int j = 0; j < a.rows; j++) {
      double entry = is_dual ? RD_AT(a, j, i) : RD_AT(a, i, j);
      if (i == 0) p.values[j + 1] = -entry;
      if (i > 0 && entry != (j == i - 1)) return (rd_polynomial){0};
    }
  }
  return p;
}

// Empty unless the system holds its poles as the coefficients of one digital polynomial.
static rd_polynomial digital_denominator(const rd_system *system) {
  rd_polynomial none = {0};
  if (!rd_is_digital(system)) return none;
  if (system->kind == RD_TF) return system->sections->a;
  if (system->kind != RD_SS) return none;
  rd_polynomial a = companion_polynomial(system->A, false);
  return a.count ? a : companion_polynomial(system->A, true);
}

// Whether rounding could have carried a pole across the circle. If so, judges what is certain.
static bool judge_rounded(finding *found, const rd_system *system, rd_roots poles) {
  rd_polynomial a = digital_denominator(system);
  bool is_near = false;
  for (int i = 0; i < poles.count && a.count && !is_near; i++)
    is_near = rd_could_be_lossless(a, poles.values[i]);
  if (!is_near) return false;
  *found = (finding){.is_digital = true, .verdict = RD_IS_STABLE, .settles = true};
  judge_product(found, rd_tf_new(a, a, system->sample_rate));
  // Merging may have hidden the pole that was near. One that surely grows decides by itself.
  found->is_vague =
      found->verdict == RD_IS_STABLE || (found->is_vague && found->verdict != RD_IS_UNSTABLE);
  return true;
}

rd_verdict rd_stability(const rd_system *system) {
  rd_roots poles = rd_poles(system);
  finding found;
  if (!judge_rounded(&found, system, poles)) found = judge_as_found(system, poles);
  if (found.is_vague) rd_fail_vague(RD_NO_SOLUTION, "whether it is stable");
  return found.verdict;
}

void rd_require_stable(const rd_system *system) {
  rd_mark mark = rd_arena_mark();
  rd_roots poles = rd_poles(system);
  finding found = judge_as_found(system, poles);
  if (found.verdict != RD_IS_UNSTABLE) {
    rd_release(mark);
    return;
  }
  if (judge_rounded(&found, system, poles) && found.verdict != RD_IS_UNSTABLE)
    rd_fail_vague(RD_UNSTABLE, "whether it would grow");
  rd_complex pole = found.worst;
  rd_fail(RD_UNSTABLE,
          "system must be stable or lossless, but its pole %s = { re: %g, im: %g } grows",
          rd_is_digital(system) ? "z" : "s", creal(pole), cimag(pole));
}
