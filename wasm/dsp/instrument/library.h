// The large, read-only parts of models, which all the instruments of an instance share. JavaScript
// names each by a hash of its content, its rate and its channels.
#pragma once

#include "dsp/host/prepared.h"
#include "dsp/instrument/partials.h"
#include "dsp/string/model.h"

typedef struct rd_shared_model {
  rd_pool pool;
  rd_zone_set zones;
  rd_string_partials *partials; // of a piano
  rd_string_model *strings, *body_table;

  double name;
  rd_prepared *owner;
  struct rd_shared_model *next;
} rd_shared_model;

// These run between renders. The first two give one that is held for the caller, or else NULL.
rd_prepared *rd_library_find(double name);
rd_prepared *rd_library_begin(double name);
// Once it is whole. It stays for as long as anything holds it.
void rd_library_add(rd_shared_model *model);
