// For the processors that take the string processor's messages too.
#pragma once

#include "common/value.h"
#include "dsp/string/model.h"

// What a message has of { model, body }. No body is an empty one.
typedef struct {
  rd_pool pool; // holds the specs; test it first, and free it last
  const rd_string_spec *model;
  const rd_body_spec *body;
} rd_string_specs;

rd_string_specs rd_read_strings(const rd_value *message);
