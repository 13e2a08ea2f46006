#include "dsp/modal/hops.h"

// The nepers by which a mode's weight may move in a hop: what a grid has room for beside the mode's
// own damping. Block by block, a volume then rises from silence in 50 ms.
#define LARGEST_WEIGHT_STEP 0.6F
// In nepers of frequency, about as far as a mode lies from its model's centre.
#define TILT_REACH 6
// A quarter tone in a medium hop. A faster bend would be heard as steps, even in a crowd.
#define LARGEST_PITCH_STEP 0.03
// Controls are often set only every few blocks, and a recall costs more than the wait.
enum { MOVING_BLOCKS = 6 };

static float weight_distance(rd_weights change) {
  rd_weights sizes = rd_abs4(change);
  return (sizes.x > sizes.y ? sizes.x : sizes.y) + TILT_REACH * sizes[RD_BRIGHTNESS_WEIGHT];
}

void rd_choose_hop(rd_ringing *ringing, double now, bool is_crowded) {
  rd_weights change = ringing->wanted_weights - ringing->weights;
  if (!rd_is_same_tuning(ringing->wanted_tuning, ringing->tuning) || rd_any4(change != 0)) {
    ringing->moving_blocks = MOVING_BLOCKS;
  } else if (ringing->moving_blocks > 0) {
    ringing->moving_blocks--;
  }
  int hop = RD_LONGEST_GRID;
  if (ringing->moving_blocks > 0) {
    // What has changed in one block may go on through the whole of a longer hop.
    float hops = ringing->hop == RD_BLOCK ? (float)RD_MEDIUM_GRID / RD_BLOCK : 1;
    double bend = fabs(ringing->wanted_tuning.ratio / ringing->tuning.ratio - 1);
    bool is_gentle =
        hops * bend < LARGEST_PITCH_STEP && hops * weight_distance(change) < LARGEST_WEIGHT_STEP;
    hop = is_crowded && is_gentle ? RD_MEDIUM_GRID : RD_BLOCK;
  }
  if (rd_shape_acts(&ringing->shape, now) || rd_model_moves(ringing->model)) hop = RD_BLOCK;
  ringing->next_hop = hop;
  ringing->is_recalled |= hop < ringing->hop;
}

void rd_begin_hop(rd_ringing *ringing, double now, int offset) {
  if (ringing->hop == 0) { // its first, which has nothing to glide from
    ringing->tuning = ringing->wanted_tuning;
    ringing->weights = ringing->wanted_weights;
    rd_choose_hop(ringing, now, false);
  }
  int hop = ringing->hop = ringing->next_hop, frames = hop - offset % hop;
  ringing->tuning = ringing->wanted_tuning;
  ringing->slow = hop > RD_BLOCK ? ringing->live : 0;
  ringing->slow_end = now + frames;
  ringing->is_shaped = rd_shape_acts(&ringing->shape, now);
  ringing->is_due = true;

  // The longest grid has no room for a slope, so there a change waits for the next block.
  rd_weights change = hop < RD_LONGEST_GRID ? ringing->wanted_weights - ringing->weights : 0;
  float allowed = LARGEST_WEIGHT_STEP * (float)frames / (float)hop,
        distance = weight_distance(change);
  if (distance > allowed) change *= allowed / distance;
  ringing->slopes = change / (float)frames;
  ringing->weights =
      distance > allowed || distance == 0 ? ringing->weights + change : ringing->wanted_weights;
}
