#include "design/systems/analysis/cancel.h"

#include "design/core/arena.h"
#include "design/systems/conversions/factor.h"
#include "design/systems/conversions/pseudozeros.h"
#include "design/systems/conversions/repeats.h"
#include "design/systems/forms/poles.h"
#include "design/systems/forms/roots.h"

typedef struct {
  rd_roots roots; // without those below the axis
  double *errors; // how far rounding may have moved each
} root_list;

static void add_roots(root_list *list, rd_roots roots, rd_polynomial source) {
  for (int i = 0; i < roots.count; i++) {
    if (cimag(roots.values[i]) < 0) continue;
    list->errors[list->roots.count] = rd_root_error(roots, source, roots.values[i]);
    list->roots.values[list->roots.count++] = roots.values[i];
  }
}

static root_list list_of(const rd_system *system, bool are_poles) {
  rd_roots given = are_poles ? system->poles : system->zeros;
  int most = given.count + rd_section_order(system);
  root_list list = {.roots = rd_roots_new(most), .errors = RD_NEW(double, most)};
  add_roots(&list, given, (rd_polynomial){0});
  for (int i = 0; i < system->section_count; i++) {
    rd_section section = rd_align(system->sections[i], rd_is_digital(system));
    rd_polynomial source = are_poles ? section.a : section.b;
    add_roots(&list, rd_roots_with_repeats(source), source);
  }
  return list;
}

// Whether the system is a digital tf whose rounding could have parted the two.
static bool could_be_one(const rd_system *system, rd_complex zero, rd_complex pole) {
  if (!rd_is_digital_tf(system)) return false;
  rd_polynomial b = system->sections->b, a = system->sections->a;
  rd_complex middle = (zero + pole) / 2;
  return rd_could_lie_at(a, pole, zero) || rd_could_lie_at(b, zero, pole) ||
         (rd_could_lie_at(a, pole, middle) && rd_could_lie_at(b, zero, middle));
}

// Of any zero and its nearest pole.
static bool could_cancel(const rd_system *system, rd_roots zeros, rd_roots poles) {
  for (int k = 0; k < zeros.count; k++) {
    rd_complex zero = zeros.values[k], pole = 0;
    for (int i = 0; i < poles.count; i++) {
      if (i == 0 || cabs(poles.values[i] - zero) < cabs(pole - zero)) pole = poles.values[i];
    }
    if (could_be_one(system, zero, pole)) return true;
  }
  return false;
}

rd_cancellation rd_cancel_roots(const rd_system *system, double tolerance) {
  // Roots that rounding leaves vaguer than this would change the response by going.
  const double vaguest = 1e-4, vaguest_at_dc = rd_is_digital(system) ? 1e-11 : 0;
  rd_system *zpk = rd_factor_product(system);
  root_list zeros = list_of(system, false), poles = list_of(system, true);
  rd_roots gone = rd_roots_new(2 * poles.roots.count);
  zpk->poles = rd_roots_new(2 * poles.roots.count);
  for (int i = 0; i < poles.roots.count; i++) {
    rd_complex pole = poles.roots.values[i];
    double size = rd_distance_from_dc(pole, rd_is_digital(system)), least = INFINITY;
    int nearest = -1;
    for (int k = 0; k < zeros.roots.count; k++) {
      rd_complex zero = zeros.roots.values[k];
      double gap = cabs(zero - pole), rounding = poles.errors[i] + zeros.errors[k];
      double most = vaguest * size + vaguest_at_dc;
      if (rounding > most || (gap <= most && could_be_one(system, zero, pole))) rounding = most;
      bool matches = (cimag(zero) > 0) == (cimag(pole) > 0);
      if (!matches || gap >= least || gap > tolerance * size + rounding) continue;
      nearest = k;
      least = gap;
    }
    rd_add_root(nearest >= 0 || zpk->gain == 0 ? &gone : &zpk->poles, pole);
    if (nearest < 0) continue;
    zeros.roots.values[nearest] = zeros.roots.values[--zeros.roots.count];
    zeros.errors[nearest] = zeros.errors[zeros.roots.count];
  }
  zpk->zeros = rd_roots_new(2 * zeros.roots.count);
  if (zpk->gain != 0) rd_add_roots(&zpk->zeros, zeros.roots);
  return (rd_cancellation){
      .zpk = zpk, .poles = gone, .is_vague = could_cancel(system, zpk->zeros, zpk->poles)};
}
