// Exponentials, four at a time and accurate to float rounding.
#pragma once

#include "common/basics.h"
#include "dsp/complex4.h"

// The nearest whole number, for |x| below 1024.
static inline i32x4 rd_round4(f32x4 x) {
  return __builtin_convertvector(x + 1024.5F, i32x4) - 1024;
}

// For x below 80. Gives 0 under 1e-20, which keeps its products clear of the denormals.
static inline f32x4 rd_exp4(f32x4 x) {
  const float smallest = -46;
  i32x4 octaves = rd_round4(rd_max4(x, smallest) * (float)M_LOG2E);
  f32x4 r = x - __builtin_convertvector(octaves, f32x4) * (float)M_LN2;
  f32x4 tail = 1 / 24.0F + r * (1 / 120.0F + r * (1 / 720.0F + r * (1 / 5040.0F)));
  f32x4 power = 1 + r * (1 + r * (1 / 2.0F + r * (1 / 6.0F + r * tail)));
  return rd_select4(x > smallest, power * (f32x4)((octaves + 127) << 23), 0);
}

// exp(i (quarters pi / 2 + angle)), for an angle within pi / 4.
static inline c32x4 rd_turn4(i32x4 quarters, f32x4 angle) {
  f32x4 s = angle * angle;
  f32x4 sine = -1 / 6.0F + s * (1 / 120.0F + s * (-1 / 5040.0F + s * (1 / 362880.0F)));
  f32x4 cosine = 1 / 24.0F + s * (-1 / 720.0F + s * (1 / 40320.0F + s * (-1 / 3628800.0F)));
  sine = angle + angle * s * sine;
  cosine = 1 + s * (-1 / 2.0F + s * cosine);
  i32x4 odd = (quarters & 1) != 0;
  c32x4 turn = {rd_select4(odd, -sine, cosine), rd_select4(odd, cosine, sine)};
  return rd_cscale4(turn, rd_select4((quarters & 2) != 0, -1, 1));
}
