// A mass behind a felt, whose force is stiffness * depth^exponent * (1 + loss * speed), as in the
// contact law of Hunt and Crossley. The felt's energy is kept as the square of one variable, which
// makes each step linear: it needs no iteration, and makes no energy at any stiffness.
#pragma once

#include "common/basics.h"

// In SI units.
typedef struct {
  float mass, stiffness, exponent, loss, object_mass;
} rd_mallet_spec;

// Its mass is 1, time is in samples, and speeds are in metres a second.
typedef struct {
  double stiffness, exponent, loss;
  double speed, depth;
  double root; // of twice the felt's energy
} rd_mallet;

rd_mallet rd_mallet_of(rd_mallet_spec spec, double speed, double sample_rate);

// The impulse on a point that moves at `velocity`, and gains `mobility` from an impulse of 1.
float rd_mallet_push(rd_mallet *mallet, float velocity, float mobility);

static inline bool rd_mallet_has_left(const rd_mallet *mallet) {
  return mallet->depth < 0 && mallet->speed < 0;
}
