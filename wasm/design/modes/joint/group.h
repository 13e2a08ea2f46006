// One step of the joint fit, on a group of neighbouring modes.
#pragma once

#include "design/modes/joint/fit.h"

// Solves the amplitudes of a group while all other modes stand still, and takes up to `steps`
// Levenberg-Marquardt steps with its poles. Returns the energy that the group explains.
double rd_refine_group(rd_fit *fit, const int *members, int size, int steps);
