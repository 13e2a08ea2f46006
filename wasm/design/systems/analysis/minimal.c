#include "design/systems/analysis/minimal.h"

#include "design/core/arena.h"
#include "design/systems/analysis/cancel.h"
#include "design/systems/analysis/controllability.h"
#include "design/systems/conversions/convert.h"
#include "design/systems/conversions/pseudozeros.h"
#include "design/systems/conversions/realize.h"
#include "design/systems/forms/states.h"

static const rd_system *with_reduced_sections(const rd_system *bank, double tolerance) {
  rd_system *result = RD_COPY(rd_system, bank, 1);
  result->sections = RD_COPY(rd_section, bank->sections, bank->section_count);
  for (int i = 0; i < bank->section_count; i++) {
    rd_cancellation found = rd_cancel_roots(rd_part(bank, i), tolerance);
    if (found.poles.count > 0) result->sections[i] = *rd_convert(found.zpk, RD_TF)->sections;
  }
  return result;
}

const rd_system *rd_minimal_realization(const rd_system *system, double tolerance) {
  if (system->kind == RD_PARALLEL) system = with_reduced_sections(system, tolerance);
  if (rd_gives_roots(system)) {
    const rd_system *ss = rd_realize(system);
    rd_cancellation found = rd_cancel_roots(system, tolerance);
    if (found.is_vague) rd_fail_vague(RD_NO_SOLUTION, "which of its poles cancel");
    rd_roots left = found.zpk->poles;
    if (left.count == ss->A.rows) return ss;
    // New states would pass for exact.
    for (int i = 0; i < left.count && rd_is_digital_tf(system); i++) {
      if (!rd_settle_pole(system->sections->a, left, i))
        rd_fail_vague(RD_NO_SOLUTION, "whether the poles that are left are stable");
    }
    return rd_realize(found.zpk);
  }
  rd_reach reached = rd_find_reach(system, false, tolerance, NULL);
  rd_reach seen = rd_find_reach(system, true, tolerance, NULL);
  int order = seen.form->basis.rows;
  if (seen.rank == order) return reached.part;
  // Removing states blurs the weakest couplings, so the source says which poles may go next.
  if (reached.rank < order) seen = rd_find_reach(reached.part, true, tolerance, &seen);
  return rd_transposed(seen.part);
}
