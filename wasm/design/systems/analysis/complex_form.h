// The complex diagonal form, from the real one of decouple.h.
#pragma once

#include "design/systems/conversions/decouple.h"

// The complex states of a pair are (x1 - j x2) / 2, and then their conjugates, where x1 and x2 are
// neighbouring real states. Each is a sum of at most two, with these weights.
typedef struct {
  int first;
  rd_complex weights[2];
} rd_complex_state;

rd_complex_state *rd_complex_states(const rd_decoupled *form);

// Writes row `i` of a real matrix whose rows, columns or both (where not NULL) are taken to complex
// states.
void rd_complex_row(rd_matrix a, int i, const rd_complex_state *rows,
                    const rd_complex_state *columns, rd_complex *entries);
