#include "dsp/modal/modes/tuning.h"

#include "dsp/modal/sum/grid.h"

// A mode pushed past Nyquist waits there and dies in about 15 ms, instead of aliasing.
#define DAMPING_PAST_NYQUIST (0.9F * RD_GRID_MAX_DAMPING)
// Just more than a step's rounding can add, so that a lossless mode never grows.
#define LEAST_DAMPING 2e-9F

// Adding 2^20 leaves a bin's whole part in the upper half of a double, and its fraction in the
// lower.
static inline i32x4 split_bins(f64x2 bins, f64x2 nyquist) {
  i32x4 is_below = (i32x4)(bins < nyquist);
  return (i32x4)((f64x2)rd_select4(is_below, (f32x4)bins, (f32x4)nyquist) + 0x1p20);
}

void rd_tune_poles(rd_pole_group *poles, const rd_modal_model *model, int first, int groups,
                   const rd_tuning *tuning, int frames) {
  f64x2 bins_a_turn = 2 * frames * tuning->ratio, nyquist = frames;
  float blocks = (float)frames / RD_BLOCK, pace = model->has_constant_q ? (float)tuning->ratio : 1;
  f32x4 slowed = tuning->decay > 1 ? model->slowed_damping : INFINITY;
  f32x4 slowed_pace = pace / tuning->decay, damper = tuning->damper;
  for (int i = 0; i < groups; i++) {
    const double *turns = model->turns + 4 * (first + i);
    i32x4 low = split_bins(rd_load2(turns) * bins_a_turn, nyquist);
    i32x4 high = split_bins(rd_load2(turns + 2) * bins_a_turn, nyquist);
    i32x4 cell = __builtin_shufflevector(low, high, 1, 3, 5, 7) & (2 * frames - 1);
    i32x4 fraction = __builtin_shufflevector(low, high, 0, 2, 4, 6);
    f32x4 own = model->dampings[first + i], scaled = rd_min4(own, slowed);
    f32x4 least = rd_select4(cell < frames, LEAST_DAMPING, DAMPING_PAST_NYQUIST);
    poles[i].cell = cell;
    poles[i].offset = __builtin_convertvector(fraction ^ INT32_MIN, f32x4) * 0x1p-32F;
    poles[i].damping =
        blocks * (rd_max4(scaled * slowed_pace + (own - scaled) * pace, least) + damper);
  }
  rd_pole_powers(poles, groups, RD_BLOCK / 2.0F, &poles->half_step, sizeof *poles);
}
