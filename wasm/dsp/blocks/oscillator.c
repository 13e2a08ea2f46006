#include "dsp/blocks/oscillator.h"

// The scale is 0 at dc, where the sine would be lost, and infinite at the Nyquist frequency.
#define STANDING_SCALE 1e-30
#define LARGEST_STEP (0.9999 * RD_PI)

void rd_oscillator_start(rd_oscillator *oscillator, double phase) {
  *oscillator = (rd_oscillator){.scaled_sine = STANDING_SCALE * sin(phase),
                                .cosine = cos(phase),
                                .scale = STANDING_SCALE,
                                .curvature = 0,
                                .step = 0};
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
