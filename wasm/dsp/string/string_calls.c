// The messages of web/lib/processors/string.js.
#include <string.h>

#include "dsp/host/host_calls.h"
#include "dsp/string/model_calls.h"
#include "dsp/string/string.h"

static void *create(double sample_rate, const rd_value *message) {
  const rd_value *second = rd_field(message, "polarization");
  rd_strings_setup setup = {
      .sample_rate = sample_rate,
      .voices = rd_get_int(message, "voices"),
      .channels = rd_get_int(message, "channels"),
      .polarizations = second ? 2 : 1,
      .second = {.cents = rd_get_number(second, "cents"),
                 .decay = rd_get_number(second, "decay"),
                 .share = rd_get_number(second, "share")},
  };
  return rd_strings_new(&setup);
}

static bool prepare(void *self, const rd_value *message, rd_parts *prepared) {
  rd_string_specs given = rd_read_strings(message);
  bool is_made = !given.pool.failed && rd_strings_prepare(self, given.model, given.body, prepared);
  rd_pool_free(given.pool);
  return is_made;
}

static bool read_event(const rd_value *message, rd_event *room) {
  static const char *const TYPES[] = {
      [RD_STRING_PLUCK] = "pluck", [RD_STRING_DAMP] = "damp", [RD_STRING_BEND] = "bend"};
  rd_string_event event = {.type = RD_GET_CHOICE(message, "type", TYPES),
                           .note = rd_get_number_or(message, "voice", RD_EVERY_VOICE)};
  if (event.type == RD_STRING_PLUCK) {
    event.pluck = (rd_pluck){
        .frequency = rd_get_number(message, "frequency"),
        .velocity = rd_get_number(message, "velocity"),
        .pickup = rd_get_number(message, "pickup"),
        .t60 = rd_get_number_or(message, "t60", RD_FROM_MODEL),
        .position = rd_get_number_or(message, "position", RD_FROM_MODEL),
        .odd_harmonics = (int)rd_get_number_or(message, "oddHarmonics", RD_FROM_MODEL),
    };
  } else if (event.type == RD_STRING_DAMP) {
    event.damp.t60 = rd_get_number(message, "t60");
  } else {
    event.bend.semitones = rd_get_number(message, "semitones");
    event.bend.seconds = rd_get_number(message, "duration");
  }
  memcpy(room, &event, sizeof event);
  return true;
}

RD_PROCESSOR(string, .processor = &rd_strings_processor, .create = create, .prepare = prepare,
             .read_event = read_event)
