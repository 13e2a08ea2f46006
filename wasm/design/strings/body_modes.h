// Chooses the modes to take out of a body. Amplitudes are those at the first sample of the tap.
#pragma once

#include "design/modes/modes.h"
#include "design/strings/body_tap.h"

// Reads the options `modes`, `maxModes`, `method`, `skip` and `isolation`. Given modes
// keep their order, and the fourth-order bank's come section by section. Otherwise they are those
// that ring longest, by rising frequency.
rd_modes rd_choose_body_modes(const rd_tap *tap, const rd_value *options);
