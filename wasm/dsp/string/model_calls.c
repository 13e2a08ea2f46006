#include "dsp/string/model_calls.h"

#include "common/spec_calls.h"

static rd_partial_spec read_partial(const rd_value *partial) {
  const rd_value *twin = rd_field(partial, "twin");
  return (rd_partial_spec){
      .number = rd_get_int(partial, "number"),
      .frequency = rd_get_number(partial, "frequency"),
      .t60 = rd_get_number(partial, "t60"),
      .has_twin = twin != NULL,
      .twin = {.frequency = rd_get_number(twin, "frequency"),
               .t60 = rd_get_number(twin, "t60"),
               .share = rd_get_number(twin, "share"),
               .phase = rd_get_number(twin, "phase")},
  };
}

static rd_pluck_spec read_pluck(const rd_value *pluck) {
  return (rd_pluck_spec){
      .count = rd_get_count(pluck, "levelsDb"),
      .levels_db = rd_get_numbers(pluck, "levelsDb"),
      .rise = rd_get_number(pluck, "rise"),
  };
}

static void read_note(const rd_value *note, rd_note_spec *spec) {
  static const char *const TRAITS[RD_NOTE_TRAITS] = {
      [RD_NOTE_DECAY] = "decay",   [RD_NOTE_DAMPING] = "damping",
      [RD_NOTE_CORNER] = "corner", [RD_NOTE_INHARMONICITY] = "inharmonicity",
      [RD_NOTE_TONE] = "tone",     [RD_NOTE_POSITION] = "position",
      [RD_NOTE_LEVEL] = "level",
  };
  *spec = (rd_note_spec){
      .frequency = rd_get_number(note, "frequency"),
      .loop_frequency = rd_get_number(note, "loopFrequency"),
      .odd_harmonics = rd_get_flag(note, "oddHarmonics"),
      .stands_alone = rd_get_flag(note, "standsAlone"),
      .loudness = rd_get_number(note, "loudness"),
      .excitation = rd_read_excitation(rd_field(note, "excitation")),
      .pluck = read_pluck(rd_field(note, "pluck")),
  };
  for (int i = 0; i < RD_NOTE_TRAITS; i++) spec->traits[i] = rd_get_number(note, TRAITS[i]);
  RD_EACH (partial, rd_field(note, "partials")) {
    spec->partials[spec->partial_count++] = read_partial(partial);
  }
}

rd_string_specs rd_read_strings(const rd_value *message) {
  const rd_value *notes = rd_field(rd_field(message, "model"), "notes");
  const rd_value *body = rd_field(message, "body");
  rd_string_specs given = {0};
  rd_string_spec *model_spec = RD_TAKE(&given.pool, rd_string_spec, 1);
  rd_note_spec *note_specs = RD_TAKE(&given.pool, rd_note_spec, rd_count(notes));
  rd_body_spec *body_spec = RD_TAKE(&given.pool, rd_body_spec, 1);
  rd_resonator_spec *resonators =
      RD_TAKE(&given.pool, rd_resonator_spec, rd_get_count(body, "resonators"));
  if (given.pool.failed) return given;
  if (notes) {
    model_spec->notes = note_specs;
    RD_EACH (note, notes) read_note(note, &note_specs[model_spec->note_count++]);
    given.model = model_spec;
  }
  if (body) {
    *body_spec = rd_read_body(body, resonators);
    given.body = body_spec;
  }
  return given;
}
