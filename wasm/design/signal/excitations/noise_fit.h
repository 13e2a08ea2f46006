// The noise model (common/noise_burst.h) of a signal.
#pragma once

#include "common/noise_burst.h"

// A burst with the energy, the spectral envelope and the decay of `samples`, about as long as they
// are: shorten them first. `order` is that of the colour, up to RD_MAX_COLOUR_ORDER.
rd_noise_burst rd_fit_noise(const double *samples, int count, double sample_rate, int order);

// Its rd_noise_burst_length samples.
double *rd_render_noise(const rd_noise_burst *burst);
