#include "dsp/string/lanes.h"

// Added to every loop, so that no state decays into the denormals.
#define FLOOR 1e-20F

// In which the filters of a short loop forget their past.
enum { SETTLING_FRAMES = 24 };

__attribute__((noinline)) static void clear_lane(void *vectors, size_t size, int lane) {
  for (size_t i = lane; i < size / sizeof(float); i += RD_LANES) ((float *)vectors)[i] = 0;
}

void rd_lanes_clear(rd_lanes *lanes, int lane) {
  clear_lane(lanes->line, lanes->line_length * sizeof(f32x4), lane);
  clear_lane(lanes->target, sizeof lanes->target, lane);
  clear_lane(lanes->slope, sizeof lanes->slope, lane);
  clear_lane(&lanes->state, sizeof lanes->state, lane);
  clear_lane(lanes->trims, sizeof lanes->trims, lane);
  RD_LANE(lanes->target[RD_LOOP_DELAY], lane) = 2; // any delay that the line can give
  RD_LANE(lanes->level, lane) = RD_LANE(lanes->peak, lane) = 0;
}

void rd_lanes_end_glide(rd_lanes *lanes) {
  if (lanes->is_gliding) __builtin_memset(lanes->slope, 0, sizeof lanes->slope);
  lanes->is_gliding = false;
}

void rd_lanes_set_trim(rd_lanes *lanes, int lane, int index, f64x2 from, f64x2 to) {
  f64x2 zero = rd_loop_exp(from);
  f64x2 pole = rd_loop_exp(to);
  rd_trim *trim = lanes->trims + index;
  RD_LANE(trim->step.re, lane) = (float)(pole.x - 1);
  RD_LANE(trim->step.im, lane) = (float)pole.y;
  // Twice the residue, (pole - zero) (pole - conj zero) / (j Im pole), of the pole as it was
  // rounded.
  double apart = 1.0 + RD_LANE(trim->step.re, lane) - zero.x;
  double height = RD_LANE(trim->step.im, lane);
  bool moves = from.x != to.x || from.y != to.y;
  RD_LANE(trim->drive.re, lane) = moves ? (float)(2 * apart) : 0;
  RD_LANE(trim->drive.im, lane) =
      moves ? (float)(height - (apart * apart + zero.y * zero.y) / height) : 0;
  RD_LANE(trim->zero.gain, lane) = (float)expm1(from.x);
  RD_LANE(trim->zero.angle, lane) = (float)from.y;
  RD_LANE(trim->pole.gain, lane) = (float)expm1(to.x);
  RD_LANE(trim->pole.angle, lane) = (float)to.y;
  lanes->trim_count = rd_max(lanes->trim_count, index + 1);
}

// A root less 1, with its angle times `bend`. The tangent of half that angle is a Pade approximant,
// whose error cannot change the radius.
static inline c32x4 bent_root(rd_polar4 root, f32x4 bend) {
  f32x4 angle = rd_min4(root.angle * bend, (float)RD_HIGHEST_TRIM), square = angle * angle;
  f32x4 sine = angle * (8648640 + square * (square * (1512 - square) - 277200));
  f32x4 cosine = 17297280 + square * (square * (25200 - 56 * square) - 1995840);
  f32x4 scale = (1 + root.gain) * (sine + sine) / (sine * sine + cosine * cosine);
  return (c32x4){root.gain - scale * sine, scale * cosine};
}

// As rd_lanes_set_trim, but for all lanes at once, and in a precision that does for a moving pitch.
static void bend_trims(rd_lanes *lanes) {
  f32x4 bend = lanes->trim_bend;
  if (!rd_any4(bend > 0)) return;
  lanes->trim_bend = 0;
  for (rd_trim *trim = lanes->trims; trim < lanes->trims + lanes->trim_count; trim++) {
    c32x4 zero = bent_root(trim->zero, bend), pole = bent_root(trim->pole, bend);
    c32x4 gap = rd_csub4(pole, zero);
    i32x4 bends = pole.im > 0;
    trim->step.re = rd_select4(bends, pole.re, trim->step.re);
    trim->step.im = rd_select4(bends, pole.im, trim->step.im);
    trim->drive.re = rd_select4(bends, gap.re + gap.re, trim->drive.re);
    trim->drive.im = rd_select4(bends, (gap.im * (pole.im + zero.im) - gap.re * gap.re) / pole.im,
                                trim->drive.im);
  }
}

static inline f32x4 allpass(f32x4 input, f32x4 last_input, f32x4 older_input, const f32x4 past[2],
                            const f32x4 *c) {
  return older_input + c[RD_LOOP_DISPERSION_A2] * (input - past[1]) +
         c[RD_LOOP_DISPERSION_A1] * (last_input - past[0]);
}

// From the line's output round to its input.
static inline f32x4 filter(rd_lane_state *past, f32x4 tap, f32x4 coefficient, const f32x4 *c) {
  f32x4 fraction = past->tap + coefficient * (tap - past->fraction);
  f32x4 loss = c[RD_LOOP_LOSS_B0] * fraction + c[RD_LOOP_LOSS_B1] * past->fraction -
               c[RD_LOOP_LOSS_A1] * past->loss;
  f32x4 middle = allpass(loss, past->loss, past->older_loss, past->middle, c);
  f32x4 dispersed = allpass(middle, past->middle[0], past->middle[1], past->dispersed, c);
  *past = (rd_lane_state){.tap = tap,
                          .fraction = fraction,
                          .loss = loss,
                          .older_loss = past->loss,
                          .middle = {middle, past->middle[0]},
                          .dispersed = {dispersed, past->dispersed[0]}};
  return loss + c[RD_LOOP_DISPERSION_MIX] * (dispersed - loss);
}

static inline i32x4 behind(const rd_lanes *lanes, i32x4 delay) {
  i32x4 index = lanes->head - delay;
  return index + ((index < 0) & lanes->line_length);
}

static inline f32x4 gather(const f32x4 *line, i32x4 index) {
  const float *samples = (const float *)line;
  index *= RD_LANES;
  return (f32x4){samples[index.x], samples[index.y + 1], samples[index.z + 2],
                 samples[index.w + 3]};
}

// At the frame after which the block has `left` more.
static inline f32x4 coefficient_at(const rd_lanes *lanes, int index, f32x4 left) {
  return lanes->target[index] + left * lanes->slope[index];
}

// Both loops read the line at `from`, and leave the strings' output in `written`.
__attribute__((noinline)) static void run_steady(rd_lanes *lanes, i32x4 from, f32x4 whole,
                                                 const f32x4 *drive, f32x4 *written, int frames) {
  const f32x4 *c = lanes->target;
  f32x4 coefficient = rd_loop_fraction_coefficient(c[RD_LOOP_DELAY] - whole, c[RD_LOOP_WARP]);
  const f32x4 *line = lanes->line;
  rd_lane_state state = lanes->state;
  for (int n = 0; n < frames; n++)
    written[n] = filter(&state, gather(line + n, from), coefficient, c) + (drive[n] + FLOOR);
  lanes->state = state;
}

static void run_gliding(rd_lanes *lanes, i32x4 from, f32x4 whole, const f32x4 *drive,
                        f32x4 *written, int frames, f32x4 left) {
  // A pass of their own leaves the filters more registers.
  f32x4 warp = lanes->target[RD_LOOP_WARP], coefficients[RD_BLOCK], to_go = left;
  for (int n = 0; n < frames; n++, to_go -= 1) {
    coefficients[n] =
        rd_loop_fraction_coefficient(coefficient_at(lanes, RD_LOOP_DELAY, to_go) - whole, warp);
  }
  const f32x4 *line = lanes->line;
  rd_lane_state state = lanes->state;
  for (int n = 0; n < frames; n++, left -= 1) {
    f32x4 c[RD_LOOP_COEFFICIENTS];
    for (int i = 0; i < RD_LOOP_COEFFICIENTS; i++) c[i] = coefficient_at(lanes, i, left);
    c[RD_LOOP_DISPERSION_MIX] = lanes->target[RD_LOOP_DISPERSION_MIX];
    written[n] = filter(&state, gather(line + n, from), coefficients[n], c) + (drive[n] + FLOOR);
  }
  lanes->state = state;
}

// The dispersion allpasses cannot fade in or out, since the paths through and past them would
// cancel. So the lane takes the new loop at once, lengthened or shortened to the old pitch. Its
// filters then read the line's past anew, to hold what they would if it had always been so.
__attribute__((noinline, minsize)) static void switch_loop(rd_lanes *lanes, int lane,
                                                           const rd_loop *loop) {
  const float *next = loop->coefficients;
  float half_turn = (float)(next[RD_LOOP_LOSS_B0] < 0 ? RD_PI / 2 : RD_PI);
  float delay =
      next[RD_LOOP_DELAY] + half_turn * (1 / sqrtf(RD_LANE(lanes->target[RD_LOOP_WARP], lane)) -
                                         1 / sqrtf(next[RD_LOOP_WARP]));
  if (delay < RD_LOOP_SHORTEST_DELAY) delay = RD_LOOP_SHORTEST_DELAY;
  for (int i = 0; i < RD_LOOP_COEFFICIENTS; i++) RD_LANE(lanes->target[i], lane) = next[i];
  RD_LANE(lanes->target[RD_LOOP_DELAY], lane) = delay;
  i32x4 whole = rd_loop_whole_delay(delay);
  rd_lane_state kept = lanes->state;
  f32x4 unheard = 0;
  for (int n = SETTLING_FRAMES; n > 0; n--) {
    run_steady(lanes, behind(lanes, whole + n), __builtin_convertvector(whole, f32x4), &unheard,
               &unheard, 1);
  }
  for (size_t i = lane; i < sizeof kept / sizeof(float); i += RD_LANES)
    ((float *)&kept)[i] = ((float *)&lanes->state)[i];
  lanes->state = kept;
}

void rd_lanes_set_loop(rd_lanes *lanes, int lane, const rd_loop *loop, bool glides) {
  float mix = loop->coefficients[RD_LOOP_DISPERSION_MIX];
  if (glides && mix != RD_LANE(lanes->target[RD_LOOP_DISPERSION_MIX], lane))
    switch_loop(lanes, lane, loop);
  for (int i = 0; i < RD_LOOP_COEFFICIENTS; i++) {
    float next = loop->coefficients[i];
    RD_LANE(lanes->slope[i], lane) =
        glides ? (RD_LANE(lanes->target[i], lane) - next) / RD_BLOCK : 0;
    RD_LANE(lanes->target[i], lane) = next;
  }
  lanes->is_gliding |= glides;
}

static inline f32x4 run_trim(const rd_trim *trim, c32x4 *state, f32x4 input) {
  c32x4 last = *state;
  *state = rd_cadd4(last, rd_cadd4(rd_cmul4(trim->step, last), rd_cscale4(trim->drive, input)));
  return input + last.re;
}

// A trim takes two frames at a time, so that it is loaded and stored half as often.
static void mix(rd_lanes *lanes, const f32x4 *strings, f32x4 *sums, int frames) {
  f32x4 level = lanes->level, fade = lanes->fade, peak = lanes->peak;
  rd_trim *end = lanes->trims + lanes->trim_count;
  for (int n = 0; n < frames; n += 2) {
    bool is_pair = n + 1 < frames;
    f32x4 first = strings[n], second = strings[n + is_pair];
    for (rd_trim *trim = lanes->trims; trim < end; trim++) {
      c32x4 state = trim->state;
      first = run_trim(trim, &state, first);
      if (is_pair) second = run_trim(trim, &state, second);
      trim->state = state;
    }
    peak = rd_max4(peak, rd_abs4(first));
    sums[n] += level * first;
    level *= fade;
    if (!is_pair) break;
    peak = rd_max4(peak, rd_abs4(second));
    sums[n + 1] += level * second;
    level *= fade;
  }
  lanes->level = level;
  lanes->peak = peak;
}

static inline f32x4 whole_delay_at(const rd_lanes *lanes, f32x4 left) {
  return __builtin_convertvector(rd_loop_whole_delay(coefficient_at(lanes, RD_LOOP_DELAY, left)),
                                 f32x4);
}

// Up to `frames` of a glide, in which every delay keeps its `whole` samples.
static int frames_before_step(const rd_lanes *lanes, f32x4 whole, f32x4 left, int frames) {
  f32x4 slope = lanes->slope[RD_LOOP_DELAY];
  f32x4 fraction = coefficient_at(lanes, RD_LOOP_DELAY, left) - whole;
  f32x4 room = rd_select4(slope > 0, fraction - 0.5F, 1.5F - fraction) / rd_abs4(slope);
  room = rd_min4((float)(frames - 1), room);
  room = rd_min4(room, room.zwxy);
  int last = (int)rd_min4(room, room.yxwz).x;
  // Rounding can bring the step forward.
  while (last > 0 && rd_any4(whole_delay_at(lanes, left - (float)last) != whole)) last--;
  return last + 1;
}

// In runs over which no lane wraps round the line, or changes its whole samples of delay.
void rd_lanes_render(rd_lanes *lanes, const f32x4 *drive, f32x4 *sums, int offset, int frames) {
  bend_trims(lanes);
  for (int done = 0, run; done < frames; done += run) {
    f32x4 left = (float)(RD_BLOCK - 1 - offset - done);
    f32x4 whole = whole_delay_at(lanes, left);
    i32x4 delay = __builtin_convertvector(whole, i32x4), from = behind(lanes, delay);
    // When a delay steps, the allpass's past input steps with it, and its past output stays valid.
    lanes->state.tap = gather(lanes->line, behind(lanes, delay + 1));
    int furthest = rd_max(lanes->head, rd_max(rd_max(from.x, from.y), rd_max(from.z, from.w)));
    run = rd_min(frames - done, lanes->line_length - furthest);
    f32x4 *written = lanes->line + lanes->head;
    if (lanes->is_gliding) {
      run = frames_before_step(lanes, whole, left, run);
      run_gliding(lanes, from, whole, drive + done, written, run, left);
    } else {
      run_steady(lanes, from, whole, drive + done, written, run);
    }
    mix(lanes, written, sums + done, run);
    lanes->head += run;
    if (lanes->head == lanes->line_length) lanes->head = 0;
  }
}
