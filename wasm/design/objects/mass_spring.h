// The modes of M q'' + C q' + K q = f.
#pragma once

#include "design/systems/forms/system.h"

// Each is symmetric, or one row that stands for a diagonal. The damping may have no rows.
typedef struct {
  rd_matrix mass, stiffness, damping;
} rd_structure;

typedef struct {
  double sample_rate;
  rd_matrix points;         // a row of weights for the strike, then for each pick-up; or no rows
  bool senses_displacement; // or else velocity
  double peak;              // that no strike may pass; 0 keeps physical units
} rd_structure_options;

typedef struct {
  const rd_system *model;
  rd_matrix shapes; // a row for each mode, with a peak of 1 or -1
} rd_structure_modes;

rd_structure_modes rd_mass_spring_modes(const rd_structure *structure,
                                        const rd_structure_options *options);
