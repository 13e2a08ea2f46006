#include "dsp/modal/mix.h"

#include <string.h>

#include "dsp/modal/hops.h"

void rd_mix_init(rd_mix *mix, rd_pool *pool, int channels, int crowd) {
  *mix = (rd_mix){.sums = rd_shared_sums(),
                  .channels = channels,
                  .ahead = rd_pool_take(pool, channels, sizeof *mix->ahead),
                  .crowd = crowd};
  pool->failed |= !mix->sums;
}

static void take_block(rd_mix *mix, const rd_pass *pass, const float *shape) {
  int offset = mix->offset % RD_BLOCK;
  for (int side = 0; side < pass->sides; side++) {
    float sum[RD_BLOCK];
    rd_summer_take(&mix->sums->summers[side], sum);
    for (int n = offset; n < RD_BLOCK && pass->takes_changes; n++)
      sum[n - offset] *= mix->sums->fall[n];
    rd_add_shaped(rd_mix_now(mix, pass->channel + side), sum, shape, RD_BLOCK - offset);
  }
}

static void take_hops(rd_mix *mix, int channel, int sides) {
  for (int hop = RD_MEDIUM_GRID; hop <= RD_LONGEST_GRID; hop *= 2) {
    for (int side = 0; side < sides; side++) {
      rd_grid *grid = (hop == RD_MEDIUM_GRID ? mix->sums->medium : mix->sums->longest)[side];
      if (rd_grid_is_empty(grid)) continue;
      float sum[RD_LONGEST_GRID];
      rd_grid_take(grid, sum);
      rd_add_shaped(rd_mix_now(mix, channel + side), sum, NULL, hop - mix->offset % hop);
    }
  }
}

// Sums the sets from `first` on, or the rest of their hops with the other sign. Every recall is
// followed by a sum, which can share its long transforms unless further outputs need the grids.
static void sum_sets(rd_mix *mix, rd_ringing *first, bool recalls) {
  rd_pass pass = {.sums = mix->sums, .now = mix->now, .offset = mix->offset, .recalls = recalls};
  bool has_changes = false;
  for (rd_ringing *set = first; set; set = set->next_due)
    has_changes |= set->model->is_gliding && set->hop == RD_BLOCK;
  for (; pass.channel < mix->channels; pass.channel += RD_SIDES) {
    pass.sides = rd_min(RD_SIDES, mix->channels - pass.channel);
    for (int takes_changes = has_changes; takes_changes >= 0; takes_changes--) {
      pass.takes_changes = takes_changes;
      pass.moves_states = !takes_changes && pass.channel + pass.sides == mix->channels;
      for (int is_shaped = 1; is_shaped >= 0; is_shaped--) {
        bool has_shared = false;
        for (rd_ringing *set = first; set; set = set->next_due) {
          if (set->is_shaped != is_shaped || (takes_changes && !set->model->is_gliding)) continue;
          rd_ringing_spread(set, &pass);
          has_shared = !is_shaped;
          if (has_shared) continue;
          float shape[RD_BLOCK];
          rd_shape_fill(&set->shape, mix->now, shape);
          take_block(mix, &pass, shape);
        }
        if (has_shared) take_block(mix, &pass, NULL);
      }
    }
    if (!recalls || mix->channels > RD_SIDES) take_hops(mix, pass.channel, pass.sides);
  }
}

static void drop_silent(rd_mix *mix) {
  for (rd_ringing **link = &mix->first; *link;) {
    if ((*link)->live == 0) {
      *link = (*link)->next;
    } else {
      link = &(*link)->next;
    }
  }
}

static void recall(rd_mix *mix) {
  rd_ringing *due = NULL;
  for (rd_ringing *set = mix->first; set; set = set->next) {
    if (set->is_recalled && set->slow_end > mix->now) {
      set->next_due = due;
      due = set;
    }
    set->is_recalled = false;
  }
  if (due) sum_sets(mix, due, true);
}

void rd_mix_begin_block(rd_mix *mix) {
  if (mix->offset == 0) memset(mix->ahead, 0, mix->channels * sizeof *mix->ahead);
  bool is_crowded = mix->moving > mix->crowd;
  mix->moving = 0;
  mix->has_work = mix->first != NULL;
  for (rd_ringing *set = mix->first; set; set = set->next) {
    if (rd_shape_is_over(&set->shape, mix->now)) set->live = 0;
    rd_choose_hop(set, mix->now, is_crowded);
    if (set->moving_blocks > 0) mix->moving += set->live;
  }
  recall(mix);
  drop_silent(mix);
}

static void catch_up(rd_mix *mix) {
  recall(mix);
  rd_ringing *due = NULL;
  for (rd_ringing *set = mix->first; set; set = set->next) {
    if (set->slow_end == mix->now) rd_begin_hop(set, mix->now, mix->offset);
    if (!set->is_due && (set->fast_end > mix->now || set->slow >= set->live)) continue;
    set->next_due = due;
    due = set;
  }
  sum_sets(mix, due, false);
  drop_silent(mix);
  mix->has_work = false;
}

void rd_mix_render(rd_mix *mix, float *const *outputs, int frames) {
  if (mix->has_work) catch_up(mix);
  for (int channel = 0; channel < mix->channels; channel++) {
    memcpy(outputs[channel], rd_mix_now(mix, channel), frames * sizeof(float));
  }
  mix->now += frames;
  mix->offset = (mix->offset + frames) % RD_LONGEST_GRID;
}

void rd_mix_add(rd_mix *mix, rd_ringing *ringing) {
  if (ringing->live == 0) return;
  ringing->slow_end = ringing->fast_end = mix->now;
  ringing->next = mix->first;
  mix->first = ringing;
  mix->has_work = true;
}

void rd_mix_hurry(rd_mix *mix, rd_ringing *ringing) {
  ringing->is_recalled = mix->has_work = true;
}

void rd_mix_cut(rd_mix *mix, rd_ringing *ringing) {
  // One that has not had a hop yet has made no sound.
  if (ringing->live > 0 && ringing->hop > 0) {
    ringing->next_due = NULL;
    if (ringing->slow_end > mix->now) sum_sets(mix, ringing, true);
    rd_shape_end(&ringing->shape, mix->now, mix->now + (RD_BLOCK - mix->offset % RD_BLOCK));
    ringing->next_hop = RD_BLOCK;
    rd_begin_hop(ringing, mix->now, mix->offset);
    sum_sets(mix, ringing, false);
  }
  ringing->live = 0;
  drop_silent(mix);
}
