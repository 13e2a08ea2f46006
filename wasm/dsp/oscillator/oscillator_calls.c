// The messages of web/lib/processors/oscillator.js.
#include "dsp/host/host_calls.h"
#include "dsp/oscillator/quadrature.h"

static void *create(double sample_rate, const rd_value *setup) {
  return rd_quadrature_new(sample_rate, rd_get_number(setup, "phase"));
}

RD_PROCESSOR(oscillator, .processor = &rd_quadrature_processor, .create = create)
