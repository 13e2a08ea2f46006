// Poles and zeros that cancel, in the kinds that give their roots directly.
#pragma once

#include "design/systems/forms/system.h"

static inline bool rd_gives_roots(const rd_system *system) {
  return system->kind == RD_TF || system->kind == RD_SOS || system->kind == RD_ZPK;
}

static inline bool rd_is_digital_tf(const rd_system *system) {
  return system->kind == RD_TF && rd_is_digital(system);
}

typedef struct {
  rd_system *zpk; // what is left
  rd_roots poles; // that have gone
  bool is_vague;  // a digital tf has a zero and a pole left that may or may not be one
} rd_cancellation;

// Of such a kind. A zero cancels a pole that lies within `tolerance` times its distance
// from dc, or that rounding could have parted from it.
rd_cancellation rd_cancel_roots(const rd_system *system, double tolerance);
