// The calls that run a state-space model, or show it in other coordinates.
#include "design/linalg/solve.h"
#include "design/systems/decouple.h"

enum { MAX_MATRIX_ENTRIES = 1 << 22, MAX_OUTPUT_SAMPLES = 1 << 26 };

static const rd_system *get_state_space(const rd_value *args) {
  return rd_realize(rd_get_system(args, "system"));
}

static double step_cost(const rd_system *ss) {
  return (double)(ss->A.rows + ss->D.rows) * (ss->A.rows + ss->D.columns);
}

static void require_reply_size(double count, double most, const char *what) {

  if (count > most)
    rd_fail(RD_LIMIT_EXCEEDED, "%s must be at most %g, but is %g", what, most, count);
}

RD_CALL(markov_parameters) {
  const rd_system *ss = get_state_space(args);
  int count = rd_get_int(args, "count");
  rd_require_work(count * step_cost(ss) * ss->D.columns,
                  "count times the inputs and the cost of system");
  require_reply_size((double)count * ss->D.rows * ss->D.columns, MAX_MATRIX_ENTRIES,
                     "count times the size of D");
  rd_matrix states = rd_transpose(ss->B);
  rd_open_list(NULL);
  rd_put_matrix(NULL, ss->D);
  for (int n = 1; n < count; n++) {
    rd_mark mark = rd_arena_mark();
    rd_put_finite_matrix(NULL, rd_product_transposed(ss->C, states));
    rd_swap(states.values, rd_product_transposed(states, ss->A).values,
            states.rows * states.columns);
    rd_release(mark);
  }
  rd_close();
}

// With `steps`, each sample has a system of its own. JavaScript has checked that all are one shape.
RD_CALL(simulate) {
  const rd_system *ss = get_state_space(args);
  rd_require_digital(ss);
  const rd_value *step = rd_first(rd_field(args, "steps")), *channels = rd_field(args, "inputs");
  int size = ss->A.rows, inputs = ss->D.columns, outputs = ss->D.rows;
  int length = rd_count(rd_first(channels)), given = rd_get_count(args, "initialState");
  if (rd_count(channels) != inputs) {
    rd_fail(RD_INVALID_ARGUMENT,
            "inputs.length must be %d, one array for each input of system, but is %d", inputs,
            rd_count(channels));
  }
  if (rd_field(args, "initialState") && given != size) {
    rd_fail(RD_INVALID_ARGUMENT, "initialState.length must be %d, the order of system, but is %d",
            size, given);
  }
  rd_require_work(length * step_cost(ss), "the length of inputs times the cost of system");
  require_reply_size((double)length * outputs, MAX_OUTPUT_SAMPLES,
                     "the length of inputs times the outputs of system");

  double *state = RD_NEW(double, size), *scratch = RD_NEW(double, size);
  double *input = RD_NEW(double, inputs), *output = RD_NEW(double, outputs);
  rd_add_scaled(state, 1, rd_get_numbers(args, "initialState"), given);
  rd_matrix results = rd_matrix_new(outputs, length);
  for (int n = 0; n < length; n++) {
    rd_mark mark = rd_arena_mark();
    const rd_system *now = step ? rd_get_system(step, "system") : ss;
    double *next = input;
    RD_EACH (channel, channels) *next++ = rd_numbers(channel)[n];
    rd_step(now, state, input, output, scratch);
    for (int i = 0; i < outputs; i++) RD_AT(results, i, n) = output[i];
    if (step) step = rd_next(step);
    rd_release(mark);
  }
  rd_open_record(NULL);
  rd_open_list("outputs");
  for (int i = 0; i < outputs; i++) rd_put_vector(NULL, RD_ROW(results, i), length);
  rd_close();
  rd_put_vector("state", state, size);
  rd_close();
}

RD_CALL(transfer_matrix) {
  // Of a conversion: about this many times the cubed order, and no less than for this order.
  const double eigenvalue_work = 16, least_order = 24;
  const rd_system *ss = get_state_space(args);
  rd_kind kind = rd_get_kind(args, "kind");
  rd_require_work(ss->D.rows * ss->D.columns * eigenvalue_work *
                      pow(fmax(ss->A.rows, least_order), 3),
                  "the size of D times the cost of converting system");
  rd_open_list(NULL);
  for (int output = 0; output < ss->D.rows; output++) {
    rd_open_list(NULL);
    for (int input = 0; input < ss->D.columns; input++) {
      rd_mark mark = rd_arena_mark();
      rd_put_system(NULL, rd_convert(rd_subsystem(ss, output, input), kind));
      rd_release(mark);
    }
    rd_close();
  }
  rd_close();
}

RD_CALL(transpose) {
  rd_put_system(NULL, rd_transposed(get_state_space(args)));
}

RD_CALL(similarity_transform) {
  const rd_system *ss = get_state_space(args);
  rd_matrix basis = rd_get_matrix(args, "basis");
  int size = ss->A.rows;
  if (basis.rows != size || basis.columns != size) {
    rd_fail(RD_INVALID_ARGUMENT, "basis must be %d by %d, the order of system, but is %d by %d",
            size, size, basis.rows, basis.columns);
  }
  rd_matrix inverse = rd_identity(size);
  if (!rd_solve(basis, inverse))
    rd_fail(RD_NO_SOLUTION, "basis must be invertible, but is singular");
  rd_put_system(NULL, rd_project(ss, inverse, basis));
}

// The complex states of a pair are (x1 - j x2) / 2, and then their conjugates, where x1 and x2 are
// neighbouring real states. Each is a sum of at most two, with these weights.
typedef struct {
  int first;
  rd_complex weights[2];
} complex_state;

static complex_state *complex_states(const rd_decoupled *form) {
  complex_state *states = RD_NEW(complex_state, form->basis.rows);
  for (int i = 0; i < form->count; i++) {
    const rd_mode_block *block = &form->blocks[i];
    for (int k = 0; k < block->size; k++) {
      bool is_pair = cimag(block->pole) > 0;
      int first = block->start + (is_pair ? 2 * (k % block->multiplicity) : k);
      states[block->start + k] =
          (complex_state){first, {1, rd_cmplx(0, k < block->multiplicity ? is_pair : -1)}};
    }
  }
  return states;
}

// Puts a real matrix with its rows, its columns or both (where not NULL) taken to complex states.
static void put_complex_matrix(const char *key, rd_matrix a, const complex_state *rows,
                               const complex_state *columns) {
  rd_complex *entries = RD_NEW(rd_complex, a.columns);
  rd_open_list(key);
  for (int i = 0; i < a.rows; i++) {
    complex_state row = rows ? rows[i] : (complex_state){i, {1, 0}};
    for (int j = 0; j < a.columns; j++) {
      complex_state column = columns ? columns[j] : (complex_state){j, {1, 0}};
      entries[j] = 0;
      for (int k = 0; k < 4; k++) {
        rd_complex weight = rd_cmul(conj(row.weights[k / 2]), column.weights[k % 2]);
        if (weight != 0) entries[j] += weight * RD_AT(a, row.first + k / 2, column.first + k % 2);
      }
      if (row.weights[1] != 0) entries[j] /= 2;
    }
    rd_put_complex_vector(NULL, entries, a.columns);
  }
  rd_close();
}

static void put_blocks(const rd_decoupled *form, bool is_complex) {
  rd_open_list("blocks");
  for (int i = 0; i < form->count; i++) {
    const rd_mode_block *block = &form->blocks[i];
    int halves = is_complex && cimag(block->pole) > 0 ? 2 : 1, size = block->size / halves;
    for (int half = 0; half < halves; half++) {
      rd_open_record(NULL);
      rd_put_complex("pole", half ? conj(block->pole) : block->pole);
      rd_put_number("start", block->start + half * size);
      rd_put_number("size", size);
      rd_open_list("jordanSizes");
      for (int k = 0; k < block->jordan_count; k++) rd_put_number(NULL, block->jordan_sizes[k]);
      rd_close();
      rd_close();
    }
  }
  rd_close();
}

RD_CALL(diagonalize) {
  const rd_decoupled *form = rd_decouple(get_state_space(args), rd_get_number(args, "tolerance"));
  const rd_system *ss = form->system;
  bool is_complex = rd_get_is(args, "form", "complex");
  rd_open_record(NULL);
  if (is_complex) {
    const complex_state *states = complex_states(form);
    put_complex_matrix("A", ss->A, states, states);
    put_complex_matrix("B", ss->B, states, NULL);
    put_complex_matrix("C", ss->C, NULL, states);
    rd_put_matrix("D", ss->D);
    put_complex_matrix("basis", form->basis, NULL, states);
  } else {
    rd_put_system("system", ss);
    rd_put_finite_matrix("basis", form->basis);
  }
  put_blocks(form, is_complex);
  rd_close();
}
