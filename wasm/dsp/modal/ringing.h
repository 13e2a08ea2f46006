// A model's modes while they ring freely. They are summed a hop ahead: up to the next multiple of
// 1,024 frames, or of 512 or 128 while their controls move. Modes that die too fast for a long grid
// always hop by blocks. Only the states are kept, and the poles are made anew for each hop, so a
// damper costs nothing. A change that cannot wait recalls the rest of the hop, by summing it again
// with the other sign.
#pragma once

#include "dsp/modal/modes/mode_states.h"
#include "dsp/modal/shape.h"
#include "dsp/modal/sum/sums.h"

// The logarithms of the gains on the even and the odd outputs, and then the brightness. Over a hop
// each moves in a line, which to the grid is only a little more or less damping.
typedef f32x4 rd_weights;
enum { RD_BRIGHTNESS_WEIGHT = RD_SIDES };
// 100 dB down, which stands for silence.
#define RD_SILENT_WEIGHT (-11.5F)

typedef struct rd_ringing {
  // What its owner sets.
  const rd_modal_model *model;
  c32x4 *states;
  int live;    // groups that sound
  float floor; // a state below this is silence
  rd_shape shape;
  rd_tuning wanted_tuning;
  rd_weights wanted_weights;
  bool is_recalled; // what it wants cannot wait

  // The hop that has been summed. The states are those at the ends.
  rd_tuning tuning;
  rd_weights weights, slopes; // at `slow_end`, and a frame
  double slow_end, fast_end;
  int hop, slow; // the first `slow` groups take this hop, and the others a block
  bool is_shaped;
  bool is_due; // the hop has begun, and its slow groups have yet to be summed

  int next_hop, moving_blocks; // the blocks for which it still counts as moving
  float energy;                // once it has been asked for
  struct rd_ringing *next, *next_due;
} rd_ringing;

// One walk over the modes that are due at `now`, into the grids of one or two outputs.
typedef struct {
  rd_sums *sums;
  double now;
  int offset; // of `now`, within the longest hop
  int channel, sides;
  bool recalls;
  bool takes_changes; // of a model's gains that glide, in place of the gains
  bool moves_states;  // which only the last pass may do
} rd_pass;

void rd_ringing_spread(rd_ringing *ringing, const rd_pass *pass);

// As a factor on the model's `energy`, before the weights and the shape.
float rd_ringing_energy(rd_ringing *ringing);
