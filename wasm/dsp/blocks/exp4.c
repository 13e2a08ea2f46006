#include "dsp/blocks/exp4.h"

const struct rd_exp4_constants rd_exp4_constants = {
    .rounder = 0x1.8p23F,
    .smallest = -46,
    .log2_e = (float)M_LOG2E,
    .ln_2 = (float)M_LN2,
    .inverse_factorials = {1, 1, 1 / 2.0F, 1 / 6.0F, 1 / 24.0F, 1 / 120.0F, 1 / 720.0F, 1 / 5040.0F,
                           1 / 40320.0F, 1 / 362880.0F, 1 / 3628800.0F},
};
