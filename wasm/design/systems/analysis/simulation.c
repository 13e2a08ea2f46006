#include "design/systems/analysis/simulation.h"
#include "design/core/arena.h"
#include "design/systems/analysis/impulse.h"

enum { MAX_MATRIX_ENTRIES = 1 << 22, MAX_OUTPUT_SAMPLES = 1 << 26 };

static double step_cost(const rd_system *ss) {
  return (double)(ss->A.rows + ss->D.rows) * (ss->A.rows + ss->D.columns);
}

static void require_result_size(double count, double most, const char *what) {
  if (count > most)
    rd_fail(RD_LIMIT_EXCEEDED, "%s must be at most %g, but is %g", what, most, count);
}

rd_matrix rd_markov_parameters(const rd_system *ss, int count) {
  int outputs = ss->D.rows, inputs = ss->D.columns;
  rd_require_work(count * step_cost(ss) * inputs, "count times the inputs and the cost of system");
  require_result_size((double)count * outputs * inputs, MAX_MATRIX_ENTRIES,
                      "count times the size of D");
  rd_matrix parameters = rd_matrix_new(count * outputs, inputs);
  rd_matrix states = rd_transpose(ss->B);
  rd_add_block(parameters, 0, 0, 1, ss->D);
  for (int n = 1; n < count; n++) {
    rd_mark mark = rd_arena_mark();
    rd_add_block(parameters, n * outputs, 0, 1, rd_product_transposed(ss->C, states));
    rd_swap(states.values, rd_product_transposed(states, ss->A).values,
            states.rows * states.columns);
    rd_release(mark);
  }
  return parameters;
}

rd_simulation rd_start_simulation(const rd_system *ss, rd_channels inputs, const double *state,
                                  int state_count) {
  rd_require_digital(ss);
  int size = ss->A.rows, outputs = ss->D.rows;
  if (inputs.count != ss->D.columns) {
    rd_fail(RD_INVALID_ARGUMENT,
            "inputs.length must be %d, one array for each input of system, but is %d",
            ss->D.columns, inputs.count);
  }
  if (state && state_count != size) {
    rd_fail(RD_INVALID_ARGUMENT, "initialState.length must be %d, the order of system, but is %d",
            size, state_count);
  }
  rd_require_work(inputs.length * step_cost(ss), "the length of inputs times the cost of system");
  require_result_size((double)inputs.length * outputs, MAX_OUTPUT_SAMPLES,
                      "the length of inputs times the outputs of system");
  rd_simulation run = {.inputs = inputs,
                       .outputs = rd_matrix_new(outputs, inputs.length),
                       .state = RD_NEW(double, size)};
  if (state) rd_add_scaled(run.state, 1, state, size);
  return run;
}

void rd_simulate(rd_simulation *run, const rd_system *ss, int count) {
  rd_mark mark = rd_arena_mark();
  double *input = RD_NEW(double, run->inputs.count), *output = RD_NEW(double, run->outputs.rows);
  double *scratch = RD_NEW(double, ss->A.rows);
  for (int end = run->done + count; run->done < end; run->done++) {
    for (int i = 0; i < run->inputs.count; i++) input[i] = run->inputs.samples[i][run->done];
    rd_step(ss, run->state, input, output, scratch);
    for (int i = 0; i < run->outputs.rows; i++) RD_AT(run->outputs, i, run->done) = output[i];
  }
  rd_release(mark);
}
