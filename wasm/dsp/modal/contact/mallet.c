#include "dsp/modal/contact/mallet.h"

rd_mallet rd_mallet_of(rd_mallet_spec spec, double speed, double sample_rate) {
  return (rd_mallet){.stiffness =
                         spec.stiffness / rd_pow(sample_rate, spec.exponent + 1) / spec.mass,
                     .exponent = spec.exponent,
                     .loss = spec.loss,
                     .speed = speed};
}

float rd_mallet_push(rd_mallet *mallet, float velocity, float mobility) {
  double closing = mallet->speed - velocity, yield = (1 + mobility) / 2.0;
  double depth = mallet->depth + closing / 2; // foreseen for the middle of the step
  double slope = 0, impulse = 0;              // of `root` against depth
  if (depth > 0) {
    double force = mallet->stiffness * rd_pow(depth, mallet->exponent);
    slope = sqrt((mallet->exponent + 1) / 2 * force / depth);
    double resistance = slope * slope / 2 + mallet->loss * force;
    // A felt does not pull.
    impulse = fmax((slope * mallet->root + resistance * closing) / (1 + resistance * yield), 0);
  }
  closing -= yield * impulse;
  mallet->root = depth > 0 ? fmax(mallet->root + slope * closing, 0) : 0;
  mallet->depth += closing;
  mallet->speed -= impulse;
  return (float)impulse;
}
