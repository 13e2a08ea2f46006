// As many independent SIMD multiplies and adds as the core will take.
#include "common/basics.h"
#include "common/simd.h"

enum { CHAINS = 10 };

// Does 8 * CHAINS operations a step.
RD_EXPORT(spin) float rd_spin(int steps, float gain, float offset) {
  f32x4 chains[CHAINS];
  for (int i = 0; i < CHAINS; i++) chains[i] = offset * (float)i + (f32x4){0, 1, 2, 3};
  for (int step = 0; step < steps; step++) {
    for (int i = 0; i < CHAINS; i++) chains[i] = chains[i] * gain + offset;
  }
  f32x4 sum = 0;
  for (int i = 0; i < CHAINS; i++) sum += chains[i];
  return rd_sum4(sum);
}
