// The messages of web/lib/processors/phaser.js.
#include <stdlib.h>
#include <string.h>

#include "dsp/host/host_calls.h"
#include "dsp/phaser/phaser.h"

static void read_phaser(const rd_value *message, rd_phaser_spec *spec) {
  static const char *const SHAPES[] = {
      [RD_LFO_SINE] = "sine",     [RD_LFO_TRIANGLE] = "triangle", [RD_LFO_SAWTOOTH] = "sawtooth",
      [RD_LFO_SQUARE] = "square", [RD_LFO_RANDOM] = "random",
  };
  const double *frequencies = rd_get_numbers(message, "frequencies");
  const double *bandwidths = rd_get_numbers(message, "bandwidths");
  spec->count = rd_get_count(message, "frequencies");
  memcpy(spec->frequencies, frequencies, spec->count * sizeof(double));
  if (bandwidths) memcpy(spec->bandwidths, bandwidths, spec->count * sizeof(double));
  spec->has_bandwidths = bandwidths != NULL;
  spec->shape = RD_GET_CHOICE(message, "shape", SHAPES);
  spec->polarity = (float)rd_get_number(message, "polarity");
  spec->is_wet_only = rd_get_flag(message, "wetOnly");
}

static void *create(double sample_rate, const rd_value *setup) {
  return rd_phaser_new(sample_rate, rd_get_int(setup, "oversample"));
}

static bool prepare(void *self, const rd_value *message, rd_parts *parts) {
  static const char *const KEEPS[] = {[RD_PHASER_SECTIONS] = "keepsSections",
                                      [RD_PHASER_SHAPE] = "keepsShape",
                                      [RD_PHASER_MODE] = "keepsMode"};
  (void)self;
  rd_prepared *spec = rd_prepared_new(malloc(sizeof(rd_phaser_spec)), free);
  if (!spec) return false;
  read_phaser(message, spec->data);
  for (int i = 0; i < RD_LENGTH_OF(KEEPS); i++) {
    if (!rd_get_flag(message, KEEPS[i])) parts->of[i] = rd_hold(spec);
  }
  rd_let_go(spec);
  return true;
}

static bool read_event(const rd_value *message, rd_event *room) {
  rd_phaser_event event = {.phase = rd_get_number(message, "phase")};
  memcpy(room, &event, sizeof event);
  return true;
}

RD_PROCESSOR(phaser, .processor = &rd_phaser_processor, .create = create, .prepare = prepare,
             .read_event = read_event)
