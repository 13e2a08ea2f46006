#include "dsp/blocks/exp4.h"

const struct rd_exp4_constants rd_exp4_constants = {
    .rounder = 0x1.8p23F,
    .smallest = -46,
    .log2_e = (float)M_LOG2E,
    .ln_2 = (float)M_LN2,
    .inverse_factorials = {1, 1, 1 / 2.0F, 1 / 6.0F, 1 / 24.0F, 1 / 120.0F, 1 / 720.0F, 1 / 5040.0F,
                           1 / 40320.0F, 1 / 362880.0F, 1 / 3628800.0F},
};

// With its octaves taken out, x lies within a root of two of 1, where the series of atanh is short.
f32x4 rd_log4(f32x4 x) {
  i32x4 octaves = ((i32x4)(x * (float)M_SQRT2) >> 23) - 127;
  f32x4 rest = (f32x4)((u32x4)x - ((u32x4)octaves << 23));
  f32x4 ratio = (rest - 1) / (rest + 1), square = ratio * ratio;
  return __builtin_convertvector(octaves, f32x4) * rd_exp4_constants.ln_2 +
         ratio * (2 + square * (2 / 3.0F + square * (2 / 5.0F + square * (2 / 7.0F))));
}
