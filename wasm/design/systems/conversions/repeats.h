// Repeated roots.
#pragma once

#include "design/systems/forms/system.h"

// Merges roots that rounding has split, which then equal each other exactly. `source` is the
// polynomial that they were found from, or is empty.
void rd_merge_repeats(rd_roots roots, rd_polynomial source, bool is_digital);
