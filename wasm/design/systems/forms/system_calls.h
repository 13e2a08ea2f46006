// Systems to and from JavaScript.
#pragma once

#include "common/value.h"
#include "design/systems/forms/system.h"

// Reads what the `system` check sends. In a digital system, every a[0] is then other than 0. Modes
// above half the sample rate are left out.
const rd_system *rd_get_system(const rd_value *record, const char *key);
rd_kind rd_get_kind(const rd_value *record, const char *key);
void rd_put_system(const char *key, const rd_system *system);

// Fails where rd_put_matrix would put an infinite entry.
void rd_put_finite_matrix(const char *key, rd_matrix block);
