// Excitations in options and replies.
#pragma once

#include "common/value.h"
#include "design/signal/excitations/excitation.h"

rd_excitation_form rd_get_excitation_form(const rd_value *record, const char *key);

// Puts nothing for a zeroed one. Fails the call if it is too long or too loud to be played.
void rd_put_excitation(const char *key, const rd_excitation_spec *excitation);
