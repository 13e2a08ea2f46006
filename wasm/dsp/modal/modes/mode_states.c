#include "dsp/modal/modes/mode_states.h"

void rd_mode_states_init(rd_mode_states *set, rd_pool *pool, int groups) {
  // Never read before they are written, and clearing megabytes would stall a swap of models.
  set->poles = rd_pool_reserve(pool, groups, sizeof(rd_pole_group));
  set->steps = rd_pool_reserve(pool, groups, sizeof(c32x4));
}

bool rd_mode_states_tune(rd_mode_states *set, rd_tuning tuning, int groups) {
  if (rd_is_same_tuning(tuning, set->tuning) && groups <= set->tuned) return false;
  set->tuning = tuning;
  set->tuned = groups;
  rd_tune_poles(set->poles, set->model, 0, groups, &tuning, RD_BLOCK);
  set->on_grid = rd_slow_groups(set->poles, groups);
  set->has_steps = false;
  return true;
}

void rd_mode_states_advance(rd_mode_states *set) {
  if (!set->has_steps) {
    rd_pole_powers(set->poles, set->tuned, (float)(RD_BLOCK - set->origin), set->steps,
                   sizeof(c32x4));
  }
  set->has_steps = set->origin == 0;
  int live = 0;
  for (int group = 0; group < set->live; group++) {
    set->states[group] =
        rd_above_floor(rd_cmul4(set->states[group], set->steps[group]), set->floor);
    if (!rd_is_silent4(set->states[group])) live = group + 1;
  }
  set->live = live;
  set->origin = 0;
}

void rd_mode_states_wake(rd_mode_states *set) {
  for (; set->live < set->tuned; set->live++) set->states[set->live] = (c32x4){0};
}

static rd_pole_run run_of(const rd_mode_states *set, int groups) {
  return (rd_pole_run){.poles = set->poles, .groups = groups, .slow = rd_min(set->on_grid, groups)};
}

void rd_mode_states_feed(rd_mode_states *set, rd_summer *summer, const float block[RD_BLOCK],
                         const f32x4 *gains) {
  rd_mode_states_wake(set);
  rd_summer_feed(summer, run_of(set, set->live), block, gains, set->states);
}

void rd_mode_states_spread(const rd_mode_states *set, rd_summer *summer, const c32x4 *states,
                           const c32x4 *gains, int groups) {
  rd_summer_add(summer, run_of(set, groups), states, gains);
}
