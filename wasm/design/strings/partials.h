// Measures the partials of one recorded note, which starts at its onset.
#pragma once

#include "design/modes/modes.h"
#include "design/strings/series.h"

// Follows each partial through time for its decay, its amplitude and a closer frequency. Drops
// those that are lost in the noise. Each gets the phase that it has `settled` seconds in.
void rd_measure_partials(const rd_recording *note, rd_series *series, double settled);

// A measured partial as two modes, the more prominent first, where that follows its envelope much
// better: it beats, or decays in two stages. Otherwise as one. Amplitudes are those at the onset.
rd_modes rd_modes_of_partial(const rd_peak *peak, double sample_rate, bool may_split);
