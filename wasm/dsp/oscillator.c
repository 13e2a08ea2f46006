#include "dsp/oscillator.h"

#include <stdlib.h>

#include "dsp/processor.h"

// The scale is 0 at dc, where the sine would be lost, and infinite at the Nyquist frequency.
#define STANDING_SCALE 1e-30
#define LARGEST_STEP (0.9999 * RD_PI)

void rd_oscillator_start(rd_oscillator *oscillator, double phase) {
  *oscillator = (rd_oscillator){STANDING_SCALE * sin(phase), cos(phase), STANDING_SCALE, 0, 0};
}

void rd_oscillator_tune(rd_oscillator *oscillator, double step) {
  if (step == oscillator->step) return;
  double half = rd_clamp(step, -LARGEST_STEP, LARGEST_STEP) / 2;
  double sine = sin(half);
  double scale = fabs(sine) > STANDING_SCALE ? -sine / cos(half) : STANDING_SCALE;
  oscillator->scaled_sine = rd_oscillator_sine(oscillator) * scale;
  oscillator->scale = scale;
  oscillator->curvature = -2 * sine * sine;
  oscillator->step = step;
}

// As in worklet/controls/oscillator.js.
enum { FREQUENCY, AMPLITUDE };

typedef struct {
  rd_oscillator oscillator;
  double step_per_hz;
} generator;

static void *create(double sample_rate, const rd_value *setup) {
  generator *self = malloc(sizeof *self);
  if (!self) return NULL;
  rd_oscillator_start(&self->oscillator, rd_get_number(setup, "phase"));
  self->step_per_hz = RD_TWO_PI / sample_rate;
  return self;
}

static void render(void *state, const rd_slice *slice) {
  generator *self = state;
  rd_oscillator *oscillator = &self->oscillator;
  for (int n = 0; n < slice->frames; n++) {
    rd_oscillator_tune(oscillator, self->step_per_hz * rd_control(slice, FREQUENCY, n));
    double amplitude = rd_control(slice, AMPLITUDE, n);
    slice->outputs[0][n] = (float)(amplitude * oscillator->cosine);
    if (slice->output_count > 1)
      slice->outputs[1][n] = (float)(amplitude * rd_oscillator_sine(oscillator));
    rd_oscillator_advance(oscillator);
  }
}

RD_PROCESSOR(oscillator, .create = create, .destroy = free, .render = render)
