// Every kind as state space.
#pragma once

#include "design/systems/forms/system.h"

const rd_system *rd_realize(const rd_system *system);
