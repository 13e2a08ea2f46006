// A filter on a warped frequency axis (design/signal/warp.h).
#pragma once

#include "design/systems/forms/system.h"

// A digital system of any kind but modal, which it keeps.
const rd_system *rd_warp_system(const rd_system *system, double warp);
