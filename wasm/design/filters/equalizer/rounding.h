// From a trial to the filters as they will be written.
#pragma once

#include "design/filters/equalizer/descent.h"

double rd_eq_round_q(const rd_eq_goal *goal, rd_eq_type type, double q);

// To the goal's steps. Without them: 0.1 dB, a Q of 0.01, and 1 Hz, or 0.1 Hz below 100 Hz.
rd_equalizer rd_eq_round(rd_eq_descent *descent, rd_eq_trial *trial);

// Takes gain away until the goal's limits hold at every frequency, and not only on its grid.
void rd_eq_enforce(const rd_eq_goal *goal, rd_equalizer equalizer);
