#include "dsp/oscillator/quadrature.h"

#include <stdlib.h>

#include "dsp/blocks/oscillator.h"

struct rd_quadrature {
  rd_oscillator oscillator;
  double step_per_hz;
};

rd_quadrature *rd_quadrature_new(double sample_rate, double phase) {
  rd_quadrature *self = malloc(sizeof *self);
  if (!self) return NULL;
  rd_oscillator_start(&self->oscillator, phase);
  self->step_per_hz = RD_TWO_PI / sample_rate;
  return self;
}

static void render(void *state, const rd_slice *slice) {
  rd_quadrature *self = state;
  rd_oscillator *oscillator = &self->oscillator;
  for (int n = 0; n < slice->frames; n++) {
    rd_oscillator_tune(oscillator,
                       self->step_per_hz * rd_control(slice, RD_OSCILLATOR_FREQUENCY, n));
    double amplitude = rd_control(slice, RD_OSCILLATOR_AMPLITUDE, n);
    slice->outputs[0][n] = (float)(amplitude * oscillator->cosine);
    if (slice->output_count > 1)
      slice->outputs[1][n] = (float)(amplitude * rd_oscillator_sine(oscillator));
    rd_oscillator_advance(oscillator);
  }
}

const rd_processor rd_quadrature_processor = {.render = render, .destroy = free};
