// Friction between a bow and a point: it sticks, or slips with a force that falls as a hyperbola of
// the sliding speed. Each sample is then a quadratic, solved in closed form. Of two solutions, the
// bow keeps to the kind that it was in. The force never aids the sliding, so the modes can gain no
// more energy than the bow's own motion gives.
#pragma once

#include "dsp/modal/contact/contact_point.h"

// Each from 0 to 1.
typedef struct {
  float speed, force;
} rd_stroke;

typedef struct {
  rd_stroke stroke;
  double end; // the voice's age at which it lifts
  rd_bowed_tone tone;
  float speed, grip, knee; // as they glide; `grip` is the impulse at which it slips
  float wanted_speed, wanted_grip;
  float pace;      // of the glides
  float closeness; // 1 while it is down, gliding to 0 as it lifts
  bool slips;
} rd_bow;

// Before each block. `factors` act on the stroke. Returns whether the bow still touches after it.
bool rd_bow_begin_block(rd_bow *bow, const rd_mode_states *set, rd_stroke factors, double age);

// The impulse on a point that moves at `velocity`, and gains `mobility` from an impulse of 1.
float rd_bow_push(rd_bow *bow, float velocity, float mobility);
