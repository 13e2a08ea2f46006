// Seeded noise, so that fits and renders repeat. Any seed will do, 0 included.
#pragma once

#include <stdint.h>

// Uniform in [-1, 1): a Weyl sequence through an integer hash.
static inline float rd_random(uint32_t *state) {
  uint32_t x = *state += 0x9e3779b9U;
  x = (x ^ (x >> 16)) * 0x85ebca6bU;
  x = (x ^ (x >> 13)) * 0xc2b2ae35U;
  return (float)((x ^ (x >> 16)) >> 8) * 0x1p-23F - 1;
}
