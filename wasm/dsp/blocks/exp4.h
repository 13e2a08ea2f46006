// Exponentials and logarithms, four at a time and accurate to float rounding.
#pragma once

#include "common/basics.h"
#include "dsp/blocks/complex4.h"

// Read from memory, since V8 builds a vector literal anew, in several instructions, at every use.
extern const struct rd_exp4_constants {
  float rounder, smallest, log2_e, ln_2;
  float inverse_factorials[11];
} rd_exp4_constants;

// Rounds to whole numbers, for |x| below 2^22. Their low bits are also those of `bits`.
static inline f32x4 rd_round4(f32x4 x, i32x4 *bits) {
  f32x4 shifted = x + rd_exp4_constants.rounder;
  *bits = (i32x4)shifted;
  return shifted - rd_exp4_constants.rounder;
}

#define RD_LARGEST_EXP4 79

// For x up to RD_LARGEST_EXP4. Gives 0 under 1e-20, which keeps its products clear of the
// denormals.
static inline f32x4 rd_exp4(f32x4 x) {
  const struct rd_exp4_constants *c = &rd_exp4_constants;
  i32x4 octaves;
  f32x4 r = x - rd_round4(x * c->log2_e, &octaves) * c->ln_2;
  f32x4 power = c->inverse_factorials[7];
  for (int k = 6; k >= 0; k--) power = power * r + c->inverse_factorials[k];
  return (f32x4)(((u32x4)power + ((u32x4)octaves << 23)) & (u32x4)(x > c->smallest));
}

// For x of 1e-37 or more.
f32x4 rd_log4(f32x4 x);

// exp(i (quarters pi / 2 + angle)), for an angle within pi / 4.
static inline c32x4 rd_turn4(i32x4 quarters, f32x4 angle) {
  const float *inverse = rd_exp4_constants.inverse_factorials;
  f32x4 square = angle * angle;
  f32x4 sine = inverse[9], cosine = inverse[10];
  for (int k = 7; k >= 3; k -= 2) sine = inverse[k] - sine * square;
  for (int k = 8; k >= 0; k -= 2) cosine = inverse[k] - cosine * square;
  sine = angle - angle * square * sine;
  i32x4 odd = (i32x4)((u32x4)quarters << 31) >> 31;
  i32x4 sign = (i32x4)((u32x4)quarters >> 1 << 31);
  return (c32x4){(f32x4)((i32x4)rd_select4(odd, -sine, cosine) ^ sign),
                 (f32x4)((i32x4)rd_select4(odd, cosine, sine) ^ sign)};
}

// exp(2 pi i turns), for |turns| below 2^20.
static inline c32x4 rd_turns4(f32x4 turns) {
  i32x4 quarters;
  f32x4 rest = 4 * turns - rd_round4(4 * turns, &quarters);
  return rd_turn4(quarters, rest * (float)(RD_PI / 2));
}
