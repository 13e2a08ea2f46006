// Four string loops (common/string_loop.h), one in each SIMD lane.
#pragma once

#include "common/string_loop.h"
#include "dsp/blocks/block.h"
#include "dsp/blocks/complex4.h"

enum { RD_LANES = 4, RD_MAX_TRIMS = 2 * RD_MAX_OWN_PARTIALS }; // each may have a twin

#define RD_HIGHEST_TRIM 3.0 // radians

typedef struct {
  f32x4 gain, angle; // the radius less 1, and radians
} rd_polar4;

// A trim follows the loop, and moves one partial: its zeros cancel that partial's poles, and its
// own poles take their place. Being outside the loop, it cannot make the string unstable.
typedef struct {
  c32x4 step; // the pole less 1
  c32x4 drive;
  c32x4 state;
  rd_polar4 zero, pole; // as they were set
} rd_trim;

typedef struct {
  f32x4 tap, fraction, loss; // the latest output of each stage
  f32x4 older_loss, middle[2], dispersed[2];
} rd_lane_state;

// Zeroed, with a zeroed line, the lanes are silent.
typedef struct {
  f32x4 *line;
  int line_length, head;
  // With n frames of the block to go, a coefficient is target + n * slope.
  f32x4 target[RD_LOOP_COEFFICIENTS], slope[RD_LOOP_COEFFICIENTS];
  bool is_gliding;
  rd_lane_state state;
  f32x4 level, fade; // the output's gain, and its factor a frame
  f32x4 peak;        // of the output before that gain, since it was last cleared
  int trim_count;
  // The next render moves the trims to this multiple of the angles that were set. 0 leaves them.
  f32x4 trim_bend;
  rd_trim trims[RD_MAX_TRIMS];
} rd_lanes;

// Empties one lane and stops it.
void rd_lanes_clear(rd_lanes *lanes, int lane);

// Takes effect at once or, from a block boundary, in a glide over that block. The delay must be
// shorter than the line.
void rd_lanes_set_loop(rd_lanes *lanes, int lane, const rd_loop *loop, bool glides);
// Call at each block boundary, before setting any loop.
void rd_lanes_end_glide(rd_lanes *lanes);

// Moves the pole `from` to `to`. When they are equal, the trim only rings out at that pole.
void rd_lanes_set_trim(rd_lanes *lanes, int lane, int index, f64x2 from, f64x2 to);

// Feeds `drive` to the loops and adds their outputs to `sums`, from frame `offset` of a block.
void rd_lanes_render(rd_lanes *lanes, const f32x4 *drive, f32x4 *sums, int offset, int frames);
