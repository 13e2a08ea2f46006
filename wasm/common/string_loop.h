// The feedback loop of a waveguide string: a delay line, a fractional-delay allpass, a loss shelf
// and two second-order dispersion allpasses. The player runs it, and the designer fits and inverts
// it, so both take its coefficients from here.
//
// A complex value is {re, im} in an f64x2. A pole is its logarithm: {-nepers, radians} a sample.
#pragma once

#include "common/basics.h"
#include "common/simd.h"

#define RD_LOOP_SHORTEST_DELAY 1.5

// A string in terms that hold at any sample rate.
typedef struct {
  double frequency; // of the fundamental, up to a quarter of the sample rate
  double decay;     // of the fundamental, in nepers a second
  // Decay grows with frequency by damping * (f / 1 kHz)^2 / (1 + (f / corner)^2).
  double damping, corner;
  double inharmonicity; // partial n lies in proportion to n * sqrt(1 + inharmonicity * n^2)
  bool odd_harmonics;   // a loop of half the length, with a negative gain
} rd_string;

// Any blend of two loops' coefficients is stable too, so all but the last may be ramped.
typedef enum {
  RD_LOOP_DELAY,   // samples in the line and the fractional allpass together
  RD_LOOP_WARP,    // the square of half the angle at which that allpass is exact
  RD_LOOP_LOSS_B0, // the loss shelf, with the loop's gain and sign
  RD_LOOP_LOSS_B1,
  RD_LOOP_LOSS_A1,
  RD_LOOP_DISPERSION_A1,
  RD_LOOP_DISPERSION_A2,
  RD_LOOP_DISPERSION_MIX, // 0 in a loop that is too short to hold those allpasses, else 1
  RD_LOOP_COEFFICIENTS
} rd_loop_coefficient;

typedef struct {
  float coefficients[RD_LOOP_COEFFICIENTS];
} rd_loop;

// The delay line takes whole samples, and leaves the allpass from 0.5 to 1.5.
static inline i32x4 rd_loop_whole_delay(f32x4 delay) {
  return __builtin_convertvector(delay - 0.5F, i32x4);
}

// The coefficient a of (a + 1/z) / (1 + a/z). The usual (1 - d) / (1 + d) is exact only at dc; this
// has tan(d w/2) / tan(w/2) for d, by a Pade approximant, and is exact at the fundamental.
static inline f32x4 rd_loop_fraction_coefficient(f32x4 fraction, f32x4 warp) {
  f32x4 square = fraction * fraction, upper = 15 - 6 * warp, lower = 15 - warp;
  f32x4 above = fraction * (15 * upper - warp * upper * square);
  f32x4 below = 15 * lower - 6 * warp * lower * square;
  return (below - above) / (below + above);
}

// Puts a pole exactly on the fundamental, whatever the filters delay and lose there. The gain stays
// below 1 at every frequency: `damping` gives way where it would take more than `decay` allows.
rd_loop rd_loop_design(const rd_string *string, double sample_rate);

// The logarithm of the gain once round the loop at z = exp(s), unwrapped and without its sign.
f64x2 rd_loop_log_gain(const rd_loop *loop, f64x2 s);

// The pole of partial `number`. Its angle is 0 if the loop has no such partial.
f64x2 rd_loop_pole(const rd_loop *loop, int number);

f64x2 rd_loop_exp(f64x2 s);
