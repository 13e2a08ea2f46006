// What the calls of several subjects read alike.
#pragma once

#include "design/core/core_calls.h"

// Reads `scale` ("bark" or "erb", at `sampleRate`) or else the number `warp`, which may be absent.
double rd_get_warp(const rd_value *args);
