// Passes over all the modes of a fit, a group at a time.
#pragma once

#include "design/modes/joint/fit.h"

// Sizes of groups: around a mode that comes or goes, and in a sweep over all.
enum { RD_SMALL_GROUP = 6, RD_GROUP = 16 };

// Refines every mode at least once, in groups of neighbours.
void rd_refine_all(rd_fit *fit, int group_size, int steps);

// Raises the ridge of each mode whose amplitude passes `largest`, and says whether any did.
bool rd_raise_ridges(rd_fit *fit, double largest);

// Solves all amplitudes, and holds back any that would pass `largest`.
void rd_settle_amplitudes(rd_fit *fit, double largest);
