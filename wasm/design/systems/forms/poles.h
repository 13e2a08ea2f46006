// The poles of each kind, as it stands.
#pragma once

#include "design/systems/forms/system.h"

// The poles of an FIR filter cost no root finding.
rd_roots rd_poles(const rd_system *system);

// How many poles the sections have in all.
int rd_section_order(const rd_system *system);

// The digital pole of a mode: exactly real at dc and at half the sample rate.
rd_complex rd_mode_pole(const rd_system *model, int mode);
