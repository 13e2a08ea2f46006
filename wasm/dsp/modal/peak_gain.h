// The largest gain that audio input meets in a model's modes, as they are tuned and picked up.
#pragma once

#include "dsp/modal/modes/mode_states.h"

// Over all channels. Every group of `set` is tuned.
float rd_peak_gain(const rd_mode_states *set);
