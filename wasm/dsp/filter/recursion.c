#include "dsp/filter/recursion.h"

#include <string.h>

rd_sections rd_sections_new(rd_pool *pool, rd_sections_spec spec) {
  int count = spec.count, pair_count = (count + 3) / 4 * 2;
  rd_section_pair *pairs = RD_TAKE(pool, rd_section_pair, pair_count);
  for (int i = 0; i < count * RD_BIQUAD_COEFFICIENTS && pairs; i++) {
    int section = i / RD_BIQUAD_COEFFICIENTS;
    ((double *)&pairs[section / 2])[i % RD_BIQUAD_COEFFICIENTS * 2 + section % 2] = spec.rows[i];
  }
  return (rd_sections){.count = count, .pair_count = pair_count, .pairs = pairs};
}

static inline f64x2 step(const rd_section_pair *pair, f64x2 state[2], f64x2 x) {
  f64x2 y = pair->b0 * x + state[0];
  state[0] = (pair->b1 * x + state[1]) - pair->a1 * y;
  state[1] = pair->b2 * x - pair->a2 * y;
  return y;
}

// Sample by sample, so that the processor overlaps the sections' chains of dependence.
void rd_run_cascade(const rd_sections *sections, double *states, double *signal, int frames) {
  for (int n = 0; n < frames; n++) {
    double x = signal[n], *state = states;
    for (int i = 0; i < sections->count; i++, state += 2) {
      const double *lane = (const double *)&sections->pairs[i >> 1] + (i & 1);
      double y = lane[0] * x + state[0];
      state[0] = (lane[2] * x + state[1]) - lane[6] * y;
      state[1] = lane[4] * x - lane[8] * y;
      x = y;
    }
    signal[n] = x;
  }
}

void rd_run_bank(const rd_sections *sections, double *states, const double *input, double *output,
                 int frames) {
  f64x2 *saved = (f64x2 *)states;
  for (int i = 0; i < sections->pair_count; i += 2, saved += 4) {
    const rd_section_pair *pairs = sections->pairs + i;
    f64x2 state[4] = {saved[0], saved[1], saved[2], saved[3]};
    for (int n = 0; n < frames; n++) {
      f64x2 y = step(pairs, state, input[n]) + step(pairs + 1, state + 2, input[n]);
      output[n] += y.x + y.y;
    }
    for (int k = 0; k < 4; k++) saved[k] = state[k];
  }
}

rd_state_space rd_state_space_new(rd_pool *pool, rd_state_space_spec spec) {
  int states = spec.states, inputs = spec.inputs;
  rd_state_space system = {.states = states, .inputs = inputs, .outputs = spec.outputs};
  int rows = states + system.outputs;
  system.spans = RD_TAKE(pool, struct rd_span, rows);
  system.next = RD_TAKE(pool, double, states);
  system.values = rd_pool_reserve(pool, (double)rows * (states + inputs), sizeof(double));
  const double *row = spec.values;
  for (int i = 0; i < rows && !pool->failed; i++, row += states + inputs) {
    int first = 0, end = states;
    while (first < end && row[first] == 0) first++;
    while (first < end && row[end - 1] == 0) end--;
    system.spans[i] = (struct rd_span){.first = first, .count = end - first};
    double *kept = system.values + system.value_count;
    memcpy(kept, row + first, (end - first) * sizeof(double));
    memcpy(kept + end - first, row + states, inputs * sizeof(double));
    system.value_count += end - first + inputs;
  }
  return system;
}

void rd_run_state_space(const rd_state_space *system, double *states, const double *inputs,
                        double *outputs, int frames) {
  int state_count = system->states, input_count = system->inputs;
  for (int n = 0; n < frames; n++) {
    const double *value = system->values;
    for (int i = 0; i < state_count + system->outputs; i++) {
      const double *state = states + system->spans[i].first;
      int left = system->spans[i].count;
      f64x2 sums = 0;
      for (; left > 1; left -= 2, state += 2, value += 2) sums += rd_load2(value) * rd_load2(state);
      double sum = sums.x + sums.y;
      if (left) sum += *value++ * *state;
      for (int j = 0; j < input_count; j++) sum += *value++ * inputs[j * RD_BLOCK + n];
      if (i < state_count) {
        system->next[i] = sum;
      } else {
        outputs[(i - state_count) * RD_BLOCK + n] += sum;
      }
    }
    memcpy(states, system->next, state_count * sizeof(double));
  }
}
