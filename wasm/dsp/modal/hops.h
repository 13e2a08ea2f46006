// How far ahead a set of ringing modes is summed, and how its weights move meanwhile.
#pragma once

#include "dsp/modal/ringing.h"

// At the start of each block: sets `next_hop`, and has the present hop recalled if that is longer.
// In a crowd, controls that move are followed less closely.
void rd_choose_hop(rd_ringing *ringing, double now, bool is_crowded);

// Takes up what is wanted, once the last hop is over or has been recalled. `offset` is that of
// `now` within the longest hop.
void rd_begin_hop(rd_ringing *ringing, double now, int offset);
