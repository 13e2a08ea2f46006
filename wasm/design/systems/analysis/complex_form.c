#include "design/systems/analysis/complex_form.h"
#include "design/core/arena.h"

rd_complex_state *rd_complex_states(const rd_decoupled *form) {
  rd_complex_state *states = RD_NEW(rd_complex_state, form->basis.rows);
  for (int i = 0; i < form->count; i++) {
    const rd_mode_block *block = &form->blocks[i];
    for (int k = 0; k < block->size; k++) {
      bool is_pair = cimag(block->pole) > 0;
      int first = block->start + (is_pair ? 2 * (k % block->multiplicity) : k);
      states[block->start + k] = (rd_complex_state){
          .first = first, .weights = {1, rd_cmplx(0, k < block->multiplicity ? is_pair : -1)}};
    }
  }
  return states;
}

void rd_complex_row(rd_matrix a, int i, const rd_complex_state *rows,
                    const rd_complex_state *columns, rd_complex *entries) {
  rd_complex_state row = rows ? rows[i] : (rd_complex_state){.first = i, .weights = {1, 0}};
  for (int j = 0; j < a.columns; j++) {
    rd_complex_state column =
        columns ? columns[j] : (rd_complex_state){.first = j, .weights = {1, 0}};
    entries[j] = 0;
    for (int k = 0; k < 4; k++) {
      rd_complex weight = rd_cmul(conj(row.weights[k / 2]), column.weights[k % 2]);
      if (weight != 0) entries[j] += weight * RD_AT(a, row.first + k / 2, column.first + k % 2);
    }
    if (row.weights[1] != 0) entries[j] /= 2;
  }
}
