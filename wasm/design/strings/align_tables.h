// Between two notes the player adds their tables, each transposed to the pitch played. Partials
// that are out of phase would cancel there, so each table is lined up with the one below.
#pragma once

#include "design/core/core.h"

typedef struct {
  const double *samples;
  int count;
  double sample_rate;
  double frequency; // of its note
} rd_note_table;

typedef struct {
  double delay; // whole samples, less than a period
  double sign;
} rd_alignment;

// One for each of the tables, whose frequencies rise.
rd_alignment *rd_align_tables(const rd_note_table *tables, int count);
