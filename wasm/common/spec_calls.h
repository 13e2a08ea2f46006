// Reads the checked models of web/lib/models/. The results point into the message.
#pragma once

#include "common/specs.h"
#include "common/value.h"

// An absent one is zeroed.
rd_excitation_spec rd_read_excitation(const rd_value *excitation);

rd_modal_spec rd_read_modal(const rd_value *model);

// A list of { frequency, t60, ... }, for each item of which `resonators` has room.
void rd_read_resonators(const rd_value *list, rd_resonator_spec *resonators);
// `room` is for its resonators. An empty record is a body that changes nothing.
rd_body_spec rd_read_body(const rd_value *model, rd_resonator_spec *room);
