// Which modes the inputs reach, and the realization without those that they do not.
#pragma once

#include "design/systems/conversions/decouple.h"

typedef struct {
  const rd_decoupled *form;
  double *strengths; // of each block
  int *reached;      // states, of each block
  int rank;          // their sum
} rd_reach;

// Observability is the reach of the transpose.
rd_reach rd_find_reach(const rd_system *ss, double tolerance);

const rd_system *rd_minimal_realization(const rd_system *ss, double tolerance);
