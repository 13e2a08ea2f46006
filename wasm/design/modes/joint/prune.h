// Backward elimination.
#pragma once

#include "design/modes/joint/survey.h"

// Drops the modes that noise explains, marks the hum, and then drops the least useful of the others
// until `max_modes` are left. Neighbours take `steps` steps to make up for each.
void rd_prune(rd_fit *fit, int max_modes, const rd_recording *before, const rd_bands *noise,
              int steps);
