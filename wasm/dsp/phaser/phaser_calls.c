// The messages of web/lib/processors/phaser.js.
#include <string.h>

#include "dsp/host/host_calls.h"
#include "dsp/phaser/phaser.h"

static rd_phaser_spec read_phaser(const rd_value *message) {
  static const char *const SHAPES[] = {
      [RD_LFO_SINE] = "sine",     [RD_LFO_TRIANGLE] = "triangle", [RD_LFO_SAWTOOTH] = "sawtooth",
      [RD_LFO_SQUARE] = "square", [RD_LFO_RANDOM] = "random",
  };
  return (rd_phaser_spec){
      .count = rd_get_count(message, "frequencies"),
      .frequencies = rd_get_numbers(message, "frequencies"),
      .bandwidths = rd_get_numbers(message, "bandwidths"),
      .shape = RD_GET_CHOICE(message, "shape", SHAPES),
      .polarity = (float)rd_get_number(message, "polarity"),
      .is_wet_only = rd_get_flag(message, "wetOnly"),
  };
}

static void *create(double sample_rate, const rd_value *setup) {
  rd_phaser_spec spec = read_phaser(setup);
  return rd_phaser_new(sample_rate, rd_get_int(setup, "oversample"), &spec);
}

static bool load(void *self, const rd_value *message) {
  rd_phaser_spec spec = read_phaser(message);
  rd_phaser_update(self, &spec);
  return true;
}

static void read_event(const rd_value *message, rd_event *room) {
  rd_phaser_event event = {.phase = rd_get_number(message, "phase")};
  memcpy(room, &event, sizeof event);
}

RD_PROCESSOR(phaser, .processor = &rd_phaser_processor, .create = create, .load = load,
             .read_event = read_event)
