// For the processors that take the modal bank's messages too.
#pragma once

#include "common/value.h"
#include "dsp/modal/modes/gains.h"

// The message of `setGains`, as rd_gains_keep takes it.
bool rd_read_gains(const rd_value *message, rd_prepared *parts[RD_GAIN_PARTS]);
