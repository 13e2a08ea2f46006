// The messages of web/lib/processors/instrument.js and programs.js.
#include <stdlib.h>
#include <string.h>

#include "common/spec_calls.h"
#include "dsp/host/host_calls.h"
#include "dsp/instrument/instrument.h"
#include "dsp/modal/gains_calls.h"
#include "dsp/string/model_calls.h"

static void *create(double sample_rate, const rd_value *setup) {
  return rd_instrument_new(
      &(rd_instrument_setup){.sample_rate = sample_rate,
                             .voices = rd_get_int(setup, "voices"),
                             .channels = rd_get_int(setup, "channels"),
                             .release = rd_get_number_or(setup, "release", RD_NATURAL_RELEASE),
                             .tuning = rd_get_numbers(setup, "tuning"),
                             .is_tempered = rd_get_flag(setup, "equalTemperament"),
                             .variation = rd_get_number(setup, "variation")});
}

static bool load_zones(rd_shared_model *model, const rd_value *piece, const rd_voices *voices) {
  rd_pool *pool = &model->pool;
  if (!model->zones.zones)
    rd_zone_set_init(&model->zones, pool, rd_get_int(piece, "zoneCount"),
                     rd_get_int(piece, "mostGroups"));
  RD_EACH (zone, rd_field(piece, "zones")) {
    rd_zone_spec spec = {.note = rd_get_number(zone, "note"),
                         .velocity = rd_get_number(zone, "velocity"),
                         .cents = rd_get_number(zone, "cents"),
                         .release = rd_get_number(zone, "release"),
                         .groups = rd_get_int(zone, "groups"),
                         .channels = rd_get_int(zone, "channels"),
                         .bands = rd_get_int(zone, "bands"),
                         .values = rd_floats(rd_field(zone, "values"))};
    rd_zone_set_add(&model->zones, pool, &spec, voices->mix.channels, voices->sample_rate);
  }
  if (!pool->failed && rd_get_flag(piece, "isLast") && rd_get_flag(piece, "isPiano"))
    model->partials = rd_string_partials_new(pool, &model->zones);
  return !pool->failed;
}

static bool load_strings(rd_shared_model *model, const rd_value *piece, double sample_rate) {
  rd_string_specs given = rd_read_strings(piece);
  if (!given.pool.failed) {
    model->strings = rd_string_model_new(given.model, sample_rate);
    model->body_table =
        rd_string_model_new(&(rd_string_spec){.excitation = given.body->excitation}, sample_rate);
  }
  rd_pool_free(given.pool);
  return model->strings && model->body_table;
}

// The first message has only the name.
static rd_status load(void *context, const rd_value *message) {
  rd_instrument *self = context;
  const rd_voices *voices = &self->channels.keys.voices;
  const rd_value *piece = rd_field(message, "piece");
  if (!piece) {
    double name = rd_get_number(message, "name");
    rd_prepared *found = rd_library_find(name);
    rd_let_go(self->loaded);
    self->loaded = found ? found : rd_library_begin(name);
    return found ? RD_OK : self->loaded ? RD_INCOMPLETE : RD_NO_MEMORY;
  }
  rd_shared_model *model = self->loaded->data;
  if (rd_field(piece, "zones") ? !load_zones(model, piece, voices)
                               : !load_strings(model, piece, voices->sample_rate)) {
    rd_let_go(self->loaded);
    self->loaded = NULL;
    return RD_NO_MEMORY;
  }
  if (!rd_get_flag(piece, "isLast")) return RD_INCOMPLETE;
  rd_library_add(model);
  return RD_OK;
}

static rd_piano read_piano(const rd_value *piano) {
  const double *range = rd_get_numbers(piano, "pedalRange");
  return (rd_piano){.pedal_range = {(float)range[0], (float)range[1]},
                    .highest_damper = rd_get_number(piano, "highestDamper"),
                    .soft_pedal = (float)rd_get_number(piano, "softPedal"),
                    .resonance = (float)rd_get_number(piano, "resonance")};
}

static rd_prepared *read_program(rd_instrument *self, const rd_value *message) {
  const rd_value *modes = rd_field(message, "modes"), *settings = rd_field(message, "piano");
  rd_string_specs strings = rd_read_strings(message);
  rd_modal_spec modal = rd_read_modal(modes);
  rd_piano piano = settings ? read_piano(settings) : (rd_piano){0};
  rd_program_spec spec = {.voices = rd_get_int(message, "voices"),
                          .shared = modes ? NULL : self->loaded,
                          .piano = settings ? &piano : NULL,
                          .body = strings.body,
                          .modal = modes ? &modal : NULL,
                          .order = rd_get_numbers(message, "order"),
                          .pitch = rd_get_number(message, "pitch")};
  rd_prepared *program =
      strings.pool.failed ? NULL : rd_program_new(&spec, &self->channels.keys.voices);
  rd_pool_free(strings.pool);
  rd_let_go(self->loaded);
  self->loaded = NULL;
  return program;
}

static bool prepare(void *self, const rd_value *message, rd_parts *parts) {
  rd_prepared **gains = parts->of + RD_INSTRUMENT_GAINS;
  if (!rd_field(message, "program")) return rd_read_gains(message, gains);
  rd_prepared *made = read_program(self, rd_field(message, "program"));
  if (!made) return false;
  int only = rd_get_int(message, "channel") - 1;
  for (int channel = 0; channel < RD_MIDI_CHANNELS; channel++) {
    if (only == channel || only == RD_EVERY_CHANNEL) parts->of[channel] = rd_hold(made);
  }
  rd_let_go(made);
  rd_program *program = made->data;
  program->takes_gains = program->source.own_model && only == RD_EVERY_CHANNEL;
  return !program->takes_gains || rd_gains_of(program->source.own_model, gains);
}

// What follows the first byte, up to one that is no data.
static rd_prepared *keep_data(const rd_value *bytes) {
  rd_long_message *message = malloc(sizeof *message + rd_count(bytes));
  if (!message) return NULL;
  const double *data = rd_numbers(bytes) + 1;
  int count = 0;
  for (; count + 1 < rd_count(bytes) && data[count] <= RD_HIGHEST_DATA; count++)
    message->bytes[count] = (uint8_t)data[count];
  message->count = count;
  return rd_prepared_new(message, free);
}

static bool read_event(const rd_value *message, rd_event *room) {
  static const char *const TYPES[] = {[RD_NOTE_ON] = "noteOn",
                                      [RD_NOTE_OFF] = "noteOff",
                                      [RD_CONTROLLER] = "controller",
                                      [RD_BEND] = "bend",
                                      [RD_RELEASE_ALL] = "releaseAll"};
  rd_instrument_event event = {
      .channel = rd_get_int(message, "channel") - 1,
      .number = rd_get_number(message, "number"),
      .value = rd_get_number(message, "value"),
      .order = rd_get_number_or(message, "voice", rd_get_number(message, "notes")),
      .frames = rd_get_number_or(message, "frames", INFINITY),
      .touch = {.velocity = rd_get_number(message, "velocity"),
                .hardness = (float)rd_get_number(message, "hardness"),
                .position = (float)rd_get_number_or(message, "position", RD_FROM_MODEL),
                .is_bowed = rd_get_is(message, "articulation", "bow"),
                .force = (float)rd_get_number(message, "force")}};
  const rd_value *bytes = rd_field(message, "bytes");
  if (bytes) {
    rd_decode_midi(&event, rd_numbers(bytes));
  } else {
    event.type = RD_GET_CHOICE(message, "type", TYPES);
  }
  memcpy(room->bytes, &event, sizeof event);
  if (event.type != RD_SYSTEM_EXCLUSIVE) return true;
  room->parts.of[RD_MESSAGE_PART] = keep_data(bytes);
  return room->parts.of[RD_MESSAGE_PART] != NULL;
}

RD_PROCESSOR(instrument, .processor = &rd_instrument_processor, .create = create,
             .prepare = prepare, .load = load, .read_event = read_event)
