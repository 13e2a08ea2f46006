// Chooses the modes to take out of a body. Amplitudes are those at the first sample of the tap.
#pragma once

#include "design/strings/body_table.h"

// The modes that ring longest above the floor, by rising frequency. Reads the options `maxModes`,
// `estimator` and `skip`.
rd_modes rd_least_damped_modes(const rd_tap *tap, const rd_value *options);

// Fits a fourth-order filter, subtracts its response, and repeats. Each section is two neighbours in
// the result.
rd_modes rd_fourth_order_bank(const rd_tap *tap, int max_modes);
