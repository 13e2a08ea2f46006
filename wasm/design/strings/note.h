// A note of a string model (web/lib/models/string.js), made from the partials of a recording.
#pragma once

#include "design/modes/modes.h"
#include "design/strings/series.h"

// The excitation plays the recording itself for this part of its duration, and then hands over.
#define RD_EXACT_SHARE (1.0 / 3)

// Puts the note into the open list. `scale` is the factor on its excitation. Reads the options
// `partials`, `twins`, `excitation` and `duration`.
void rd_put_string_note(const rd_recording *recording, const rd_series *series, double scale,
                        const rd_value *options);
