// A partial that beats, or decays in two stages, as a pair of modes.
#pragma once

#include "design/modes/sound/synthesis.h"
#include "design/strings/harmonics.h"

// A measured partial as two modes, the more prominent first, where it may split and two follow its
// envelope much better. Otherwise as one. Amplitudes are those at the onset.
rd_modes rd_modes_of_partial(const rd_peak *peak, double sample_rate, bool may_split);
