// The phaser's allpass chain and its feedback loop, as one state-space step.
//
// Each stage is a normalized lattice of second order: two plane rotations, which keep energy
// however they are moved. Two first-order sections make one stage. The loop has no delay in it, as
// in the circuit. Solving it here leaves a matrix that never gains energy, nor does a mean of two
// of them.
#pragma once

#include "common/basics.h"
#include "common/simd.h"

// A group is four stages, one in each lane.
enum { RD_MAX_GROUPS = 3 };

// Half-angles, pi f / sample rate. Order 1: the two break frequencies of each stage. Order 2: its
// frequency, and half its bandwidth. A stage of zeros passes its input as it is.
typedef struct {
  f32x4 angles[RD_MAX_GROUPS][2];
} rd_stages;

// With `outer` and `inner` the states of a group, and x the input:
//   between = INPUT x + the sum over all stages j of COLUMNS[j] outer_j
//   outer' = COSINE between + SINE inner
//   inner' = SINE between - COSINE inner
// The output is the sum, over lanes and groups, of DIRECT x + OUTPUT outer.
enum { RD_DIRECT, RD_OUTPUT, RD_INPUT, RD_COSINE, RD_SINE, RD_COLUMNS };

typedef struct {
  f32x4 rows[RD_MAX_GROUPS][RD_COLUMNS + 4 * RD_MAX_GROUPS];
} rd_lattice;

// Every angle is multiplied by `ratio`.
void rd_lattice_solve(rd_lattice *lattice, const rd_stages *stages, int groups, int order,
                      float ratio, float feedback);
