// Apart from grid.c, because V8 runs the recursions there at half speed if this is inlined in them.
#include "dsp/modal/sum/poles.h"

#include "dsp/blocks/exp4.h"

void rd_pole_powers(const rd_pole_group *poles, int groups, float exponent, c32x4 *powers,
                    size_t stride) {
  // The angle is counted in quarter turns. Its whole part has few bits, and so is exact.
  float quarters_a_bin = 4.0F * exponent / RD_GRID_SIZE;
  for (int group = 0; group < groups;
       group++, poles++, powers = (c32x4 *)((char *)powers + stride)) {
    f32x4 whole = __builtin_convertvector(poles->cell, f32x4) * quarters_a_bin + quarters_a_bin / 2;
    f32x4 part = poles->offset * quarters_a_bin;
    i32x4 quarters;
    f32x4 rest = (whole - rd_round4(whole + part, &quarters)) + part;
    *powers = rd_cscale4(rd_turn4(quarters, rest * (float)(RD_PI / 2)),
                         rd_exp4(rd_min4(poles->damping * -exponent, RD_LARGEST_EXP4)));
  }
}
