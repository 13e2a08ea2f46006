#include "dsp/modal/ringing.h"

#include "dsp/blocks/exp4.h"

// Groups at a time: enough for a layer of fast modes to be worth its transform.
enum { BATCH = 64 };

// In nepers a frame: what the longest grid can follow. A shorter one has room for a slope as well.
#define FASTEST_SLOW_MODE (RD_GRID_MAX_DAMPING * RD_BLOCK / RD_LONGEST_GRID)

// The groups before the first in which a mode sounds that is too fast for the hop. A silent mode
// may have any damping, which must not overflow on the grid.
static int keep_slow(rd_pole_group *poles, const c32x4 *states, int groups, int hop) {
  f32x4 fastest = FASTEST_SLOW_MODE * (float)hop / RD_BLOCK;
  for (int i = 0; i < groups; i++) {
    i32x4 too_fast = poles[i].damping > fastest;
    if (!rd_any4(too_fast)) continue;
    if (rd_any4(too_fast & ((states[i].re != 0) | (states[i].im != 0)))) return i;
    poles[i].damping = rd_min4(poles[i].damping, fastest);
  }
  return groups;
}

typedef struct {
  rd_pole_group poles[BATCH];
  const c32x4 *states; // at the time of the pass
  int first, groups, hop;
} batch;

static void spread_side(const rd_ringing *ringing, const rd_pass *pass, const batch *modes,
                        int side) {
  rd_weights slopes = ringing->slopes;
  rd_weights weights = ringing->weights - slopes * (float)(ringing->slow_end - pass->now);
  float level = weights[side], slope = slopes[side];
  if (level <= RD_SILENT_WEIGHT && slope == 0) return;
  float tilt = weights[RD_BRIGHTNESS_WEIGHT], tilt_slope = slopes[RD_BRIGHTNESS_WEIGHT];
  const f32x4 *log_frequencies = ringing->model->log_frequencies + modes->first;
  const c32x4 *states = modes->states;
  const rd_pole_group *poles = modes->poles;
  int groups = modes->groups;

  c32x4 weighted[BATCH];
  if (level != 0 || tilt != 0 || pass->recalls) {
    f32x4 sign = pass->recalls ? -1 : 1, gain = 0;
    for (int i = 0; i < groups; i++) {
      if (i == 0 || tilt != 0) gain = sign * rd_exp4(level + tilt * log_frequencies[i]);
      weighted[i] = rd_cscale4(states[i], gain);
    }
    states = weighted;
  }
  rd_pole_group sloped[BATCH];
  if (slope != 0 || tilt_slope != 0) {
    f32x4 growth = 0, half_growth = 0;
    for (int i = 0; i < groups; i++) {
      if (i == 0 || tilt_slope != 0) {
        growth = (slope + tilt_slope * log_frequencies[i]) * ((float)modes->hop / RD_BLOCK);
        half_growth = rd_exp4(growth * (RD_BLOCK / 2.0F));
      }
      sloped[i] = poles[i];
      sloped[i].damping -= growth;
      sloped[i].half_step = rd_cscale4(poles[i].half_step, half_growth);
    }
    poles = sloped;
  }

  const rd_model_output *output = &ringing->model->outputs[pass->channel + side];
  const c32x4 *gains = (pass->takes_changes ? output->changes : output->gains) + modes->first;
  rd_sums *sums = pass->sums;
  if (modes->hop == RD_BLOCK) {
    rd_pole_run run = {.poles = poles, .groups = groups, .slow = rd_slow_groups(poles, groups)};
    rd_summer_add(&sums->summers[side], run, states, gains);
  } else {
    rd_grid *grid = (modes->hop == RD_MEDIUM_GRID ? sums->medium : sums->longest)[side];
    rd_grid_spread(grid, poles, states, gains, groups, 0);
  }
}

// A recorded note has fixed gains, so a mode can go once it is lost under the whole note.
static void keep_audible(rd_ringing *ringing, const c32x4 *moved, int first, int groups) {
  c32x4 *states = ringing->states + first;
  const f32x4 *shares = ringing->model->is_recorded ? ringing->model->energies + first : NULL;
  for (int i = 0; i < groups; i++) {
    f32x4 floor = ringing->floor;
    states[i] = rd_above_floor(moved[i], shares ? floor / rd_sqrt4(shares[i]) : floor);
  }
}

// Sums the groups from `first` up to `end` over `frames`, and returns how far the hop suited them.
static int spread_groups(rd_ringing *ringing, const rd_pass *pass, int first, int end, int hop,
                         int frames) {
  batch modes;
  modes.hop = hop;
  for (; first < end; first += modes.groups) {
    c32x4 *states = ringing->states + first, moved[BATCH];
    int groups = rd_min(BATCH, end - first);
    rd_tune_poles(modes.poles, ringing->model, first, groups, &ringing->tuning, hop);
    int suited = hop == RD_BLOCK ? groups : keep_slow(modes.poles, states, groups, hop);
    if (suited < groups) end = first + (groups = suited);

    if (frames == hop && !pass->recalls) {
      for (int i = 0; i < groups; i++)
        moved[i] = rd_cmul4(modes.poles[i].half_step, modes.poles[i].half_step);
    } else {
      float blocks = (float)(pass->recalls ? -frames : frames) / (float)hop;
      rd_pole_powers(modes.poles, groups, blocks * RD_BLOCK, moved, sizeof *moved);
    }
    for (int i = 0; i < groups; i++) moved[i] = rd_cmul4(moved[i], states[i]);

    modes.first = first;
    modes.groups = groups;
    modes.states = pass->recalls ? moved : states;
    for (int side = 0; side < pass->sides; side++) spread_side(ringing, pass, &modes, side);
    if (pass->moves_states) keep_audible(ringing, moved, first, groups);
  }
  return end;
}

void rd_ringing_spread(rd_ringing *ringing, const rd_pass *pass) {
  int slow_frames = (int)(ringing->slow_end - pass->now);
  int fast_frames =
      pass->recalls ? (int)(ringing->fast_end - pass->now) : RD_BLOCK - pass->offset % RD_BLOCK;
  int slow = rd_min(ringing->slow, ringing->live);
  if (pass->recalls || ringing->is_due)
    ringing->slow = slow = spread_groups(ringing, pass, 0, slow, ringing->hop, slow_frames);
  if (fast_frames > 0) spread_groups(ringing, pass, slow, ringing->live, RD_BLOCK, fast_frames);
  if (!pass->moves_states) return;

  if (pass->recalls) {
    ringing->weights -= ringing->slopes * (float)slow_frames;
    ringing->slow_end = pass->now;
  }
  ringing->fast_end = pass->now + (pass->recalls ? 0 : fast_frames);
  ringing->is_due = false;
  ringing->energy = 0;
  while (ringing->live > 0 && rd_is_silent4(ringing->states[ringing->live - 1])) ringing->live--;
}

float rd_ringing_energy(rd_ringing *ringing) {
  if (ringing->energy > 0) return ringing->energy;
  f32x4 sum = 0;
  for (int group = 0; group < ringing->live; group++) {
    c32x4 state = ringing->states[group];
    sum += ringing->model->energies[group] * (state.re * state.re + state.im * state.im);
  }
  return ringing->energy = rd_sum4(sum);
}
