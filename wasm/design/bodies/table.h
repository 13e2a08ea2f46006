// What is left of a body when its resonators are taken out, as the shortest table that will do.
#pragma once

#include "design/bodies/resonators.h"
#include "design/bodies/tap.h"
#include "design/signal/excitations/excitation.h"

typedef struct {
  double floor_db; // the error that shortening may cause, as heard after the resonators
  int length;      // of the table, or 0 for the shortest within `floor_db`
  rd_window window;
} rd_shortening;

typedef struct {
  double *samples;
  int count;
} rd_table;

// The table that gives `tap` when it is played through `series`.
rd_table rd_body_table(const rd_tap *tap, const rd_resonators *series, rd_shortening shortening);

// The series form of `modes` whose isolation gives a short table at a modest gain.
rd_resonators rd_isolate_modes(const rd_tap *tap, rd_modes modes, rd_shortening shortening);

// Noise in the place of `table` drives each resonator at a level of its own. These resonators have
// their isolations changed, so that the peaks of the response keep their heights.
rd_resonators rd_resonators_for_noise(const rd_resonators *series, rd_table table,
                                      const rd_noise_burst *burst);
