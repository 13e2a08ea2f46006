// The messages of web/lib/processors/modal.js.
#include <string.h>

#include "common/spec_calls.h"
#include "dsp/host/host_calls.h"
#include "dsp/modal/gains_calls.h"
#include "dsp/modal/modal.h"

static rd_bank_spec read_bank(const rd_value *message) {
  return (rd_bank_spec){
      .model = rd_read_modal(rd_field(message, "model")),
      .order = rd_get_numbers(message, "order"),
      .voices = rd_get_int(message, "voices"),
      .normalizes_input = rd_get_flag(message, "normalizeInput"),
      .touches_memory = rd_get_flag(message, "touchesMemory"),
  };
}

static void *create(double sample_rate, const rd_value *setup) {
  return rd_modal_new(sample_rate, rd_get_int(setup, "channels"));
}

static bool prepare(void *self, const rd_value *message, rd_parts *parts) {
  if (rd_field(message, "model")) {
    rd_bank_spec spec = read_bank(message);
    return rd_modal_prepare(self, &spec, parts);
  }
  return rd_read_gains(message, parts->of + RD_MODAL_GAINS);
}

static float get_float(const rd_value *record, const char *key, double fallback) {
  return (float)rd_get_number_or(record, key, fallback);
}

static rd_stroke read_stroke(const rd_value *bow) {
  return (rd_stroke){.speed = get_float(bow, "velocity", RD_UNMOVED),
                     .force = get_float(bow, "force", RD_UNMOVED)};
}

static rd_contact_spec read_contact(const rd_value *message) {
  const rd_value *bow = rd_field(message, "bow"), *mallet = rd_field(message, "mallet");
  if (bow) {
    return (rd_contact_spec){
        .kind = RD_BOW,
        .bow = {.stroke = read_stroke(bow), .seconds = get_float(bow, "duration", INFINITY)}};
  }
  return (rd_contact_spec){.kind = mallet ? RD_MALLET : RD_NO_CONTACT,
                           .mallet = {.mass = get_float(mallet, "mass", 0),
                                      .stiffness = get_float(mallet, "stiffness", 0),
                                      .exponent = get_float(mallet, "exponent", 0),
                                      .loss = get_float(mallet, "loss", 0),
                                      .object_mass = get_float(mallet, "objectMass", 0)}};
}

static bool read_event(const rd_value *message, rd_event *room) {
  static const char *const TYPES[] = {[RD_MODAL_STRIKE] = "strike",
                                      [RD_MODAL_DAMP] = "damp",
                                      [RD_MODAL_MOVE_BOW] = "moveBow",
                                      [RD_MODAL_LIFT_BOW] = "liftBow"};
  rd_modal_event event = {.type = RD_GET_CHOICE(message, "type", TYPES),
                          .id = rd_get_number_or(message, "voice", RD_EVERY_VOICE)};
  if (event.type == RD_MODAL_STRIKE) {
    event.strike.how = (rd_strike){.velocity = rd_get_number_or(message, "velocity", 1),
                                   .hardness = rd_get_number(message, "hardness"),
                                   .contact = read_contact(message)};
    event.strike.ratio = rd_get_number(message, "ratio");
  } else if (event.type == RD_MODAL_DAMP) {
    event.t60 = rd_get_number(message, "t60");
  } else {
    event.stroke = read_stroke(message);
  }
  memcpy(room, &event, sizeof event);
  return true;
}

RD_PROCESSOR(modal, .processor = &rd_modal_processor, .create = create, .prepare = prepare,
             .read_event = read_event)
