// The phaser's low-frequency oscillator. Every shape spans -1 to 1 and rises at phase 0.
#pragma once

#include "dsp/blocks/block.h"
#include "dsp/blocks/oscillator.h"

typedef enum {
  RD_LFO_SINE,
  RD_LFO_TRIANGLE,
  RD_LFO_SAWTOOTH,
  RD_LFO_SQUARE,
  RD_LFO_RANDOM
} rd_lfo_shape;

// The oscillator takes one step for a vector of frames, whose lanes are rotations of it.
enum { RD_LFO_STRIDE = 4, RD_LFO_STEPS = RD_BLOCK / RD_LFO_STRIDE };

typedef struct {
  rd_lfo_shape shape;
  double turns; // the phase at the start of the block
  double turns_per_frame;
  rd_oscillator oscillator; // at the end of the block
  float sines[RD_LFO_STEPS], cosines[RD_LFO_STEPS];
} rd_lfo;

// The LFO as one channel sees it, some way ahead in phase.
typedef struct {
  double lead, turns_per_frame;
  float sines[RD_LFO_STRIDE], cosines[RD_LFO_STRIDE];
  bool is_aimed;
} rd_lfo_tap;

void rd_lfo_begin_block(rd_lfo *lfo, double turns_per_frame);
// The phase, in radians, becomes `phase` at frame `offset` of the block.
void rd_lfo_set_phase(rd_lfo *lfo, double phase, int offset);
// Writes `block[offset]` onward, rounded outward to whole vectors. `lead` is in radians.
void rd_lfo_read(const rd_lfo *lfo, rd_lfo_tap *tap, double lead, int offset, int frames,
                 float block[RD_BLOCK]);
