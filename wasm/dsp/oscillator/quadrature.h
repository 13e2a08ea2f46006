// The oscillator processor: a cosine on the first output, and a sine on the second if there is one.
#pragma once

#include "dsp/host/processor.h"

enum { RD_OSCILLATOR_FREQUENCY, RD_OSCILLATOR_AMPLITUDE, RD_OSCILLATOR_CONTROLS };

typedef struct rd_quadrature rd_quadrature;
extern const rd_processor rd_quadrature_processor;

// `phase` is that of the first sample. NULL without memory.
rd_quadrature *rd_quadrature_new(double sample_rate, double phase);
