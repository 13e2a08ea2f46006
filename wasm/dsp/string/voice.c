#include "dsp/string/voice.h"

// A time constant of a few blocks: it hides the steps of a MIDI wheel, and a bend does not feel
// late.
#define GLIDE_SECONDS 0.012
// A loss is heard only as it adds up, so while `decay` or `brightness` moves, the loop is designed
// no more often than this.
#define LOSS_SECONDS 0.01
#define SETTLED 1e-4
// Of the delay, in samples a frame. Faster, a low string would be read backwards.
#define FASTEST_GLIDE 0.25
#define SEMITONES_PER_NEPER 17.312340490667562
// The inharmonicity that a stiffness of 1 adds. It goes by the square, so 0.2 gives 1.6e-4, as in
// the middle of a piano, and the rest of the range reaches a clangorous wire that still has a
// pitch.
#define STIFFEST 0.004

// A voice ends below this part of its loudest level, 120 dB down, where the cut cannot be heard; or
// below the second level outright.
#define FADED 1e-6F
#define SILENT 1e-12F
#define OVERFLOWED 1e30F
// A trim whose partial is too high, or is missing, rings out by this many nepers a frame.
#define IDLE_TRIM_DECAY 0.1
// Rounding could make a slower trim grow.
#define LEAST_TRIM_DECAY 2e-7

// A trim cannot follow a partial that stiffness sweeps by more than this part of their spacing, and
// would add a second one. So it rests until the sweep ends, and loses these nepers a second.
#define LARGEST_SWEEP 0.05
#define RESTING_DECAY 150
// While the pitch moves, an overtone strays from where its trim expects it, and would pump the trim
// up. So once the pitch has travelled these semitones, the trims of wayward overtones rest too:
// those that the loop has out of tune by this part of their spacing, and those that the fractional
// delay makes stray faster than they decay. That goes by the cube of their angle.
#define SLIGHT_TRAVEL 0.02
#define FAR_MOVE 0.015
#define STRAY 0.004
// Beyond the widest vibrato, it is decided anew which trims rest.
#define WIDEST_TRIM_BEND 0.3

static double added_inharmonicity(double stiffness) {
  return STIFFEST * stiffness * stiffness;
}

static void apply_settings(rd_string_voice *voice) {
  const double *settings = voice->settings;
  voice->frets = (rd_frets){.open = voice->string, .sample_rate = voice->sample_rate};
  voice->is_stale = false;
  rd_string *open = &voice->frets.open;
  open->decay /= settings[RD_STRING_DECAY];
  open->damping *= rd_pow(4, -settings[RD_STRING_BRIGHTNESS]) / settings[RD_STRING_DECAY];
  open->inharmonicity += added_inharmonicity(settings[RD_STRING_STIFFNESS]);
}

// A trim holds one pitch for the block, so it wants that of the block's middle. The pitch that a
// delay sets is the mean over the last period, so the string is half a period further on.
static double follow_pitch(rd_string_voice *voice, double frequency, bool glides) {
  double angle = RD_TWO_PI * frequency / voice->sample_rate;
  double lag = glides ? (angle - voice->angle) * (0.5 - RD_PI / (angle * RD_BLOCK)) : 0;
  voice->angle = angle;
  return angle - lag;
}

static bool is_wayward(const rd_partial *partial, f64x2 pole, double angle) {
  return partial->number > 1 &&
         (fabs(partial->to.y - 1) * partial->number > FAR_MOVE ||
          STRAY * pole.y * pole.y * pole.y * angle > -pole.x * partial->to.x);
}

// Finding the poles is dear. Without a `loop` to find them in, they are only transposed.
static void tune_trims(rd_string_voice *voice, double angle, const rd_loop *loop) {
  voice->trim_angle = angle;
  RD_LANE(voice->lanes->trim_bend, voice->lane) = 0;
  double to_come = fabs(added_inharmonicity(voice->stiffness_goal) -
                        added_inharmonicity(voice->settings[RD_STRING_STIFFNESS]));
  bool is_resting = false;
  for (int i = 0; i < voice->partials.count; i++) {
    const rd_partial *partial = voice->partials.items + i;
    bool is_twin = i > 0 && partial[-1].number == partial->number;
    f64x2 *pole = voice->poles + i;
    if (loop)
      *pole = is_twin ? pole[-1] : rd_loop_pole(loop, partial->number) / (f64x2){1, voice->angle};
    f64x2 bent = *pole * (f64x2){1, angle};
    f64x2 from = bent * partial->from, to = bent * partial->to;
    double number = partial->number;
    if (!is_twin) {
      is_resting = to_come * number * number * number / 2 > LARGEST_SWEEP ||
                   (voice->travel > SLIGHT_TRAVEL && is_wayward(partial, bent, angle));
    }
    if (is_resting) from = to = (f64x2){-RESTING_DECAY / voice->sample_rate, to.y};
    if (to.y <= 0 || to.y >= RD_HIGHEST_TRIM)
      from = to = (f64x2){-IDLE_TRIM_DECAY, RD_HIGHEST_TRIM};
    if (to.x > -LEAST_TRIM_DECAY) to.x = -LEAST_TRIM_DECAY;
    rd_lanes_set_trim(voice->lanes, voice->lane, i, from, to);
  }
}

static rd_tuned_loop tune(rd_string_voice *voice, bool glides) {
  rd_string string = voice->frets.open;
  string.frequency = rd_frets_frequency(&voice->frets, voice->semitones);
  rd_loop loop = rd_loop_design(&string, voice->sample_rate);
  rd_lanes_set_loop(voice->lanes, voice->lane, &loop, glides);
  rd_tie_retune(&voice->tie, &string, voice->sample_rate);
  tune_trims(voice, follow_pitch(voice, string.frequency, glides), &loop);
  return (rd_tuned_loop){
      .loop = loop, .frequency = string.frequency, .sample_rate = voice->sample_rate};
}

// For a pitch that is on its way: nearly what `tune` does, at a small part of the cost. It
// `sets_out` in the block in which its travel stops being slight.
static void slide(rd_string_voice *voice, bool sets_out) {
  double frequency = rd_frets_frequency(&voice->frets, voice->semitones);
  rd_loop loop = rd_frets_blend(&voice->frets, voice->semitones, frequency);
  rd_lanes_set_loop(voice->lanes, voice->lane, &loop, true);
  if (voice->partials.count == 0) return;
  double angle = follow_pitch(voice, frequency, true), bend = angle / voice->trim_angle;
  if (sets_out || fabs(bend - 1) > WIDEST_TRIM_BEND) {
    tune_trims(voice, angle, NULL);
  } else {
    RD_LANE(voice->lanes->trim_bend, voice->lane) = (float)bend;
  }
}

rd_tuned_loop rd_string_voice_start(rd_string_voice *voice, double note, const rd_blend *blend) {
  voice->note = note;
  voice->string = blend->string;
  voice->partials = blend->notes[0]->partials;
  for (int i = 0; i < RD_STRING_VIBRATO; i++) voice->settings[i] = voice->controls[i];
  voice->semitones = voice->settings[RD_STRING_TUNING];
  RD_LANE(voice->lanes->level, voice->lane) = RD_LANE(voice->lanes->fade, voice->lane) = 1;
  voice->stiffness_goal = voice->settings[RD_STRING_STIFFNESS];
  apply_settings(voice);
  if (blend->is_tied) {
    rd_tie_start(&voice->tie, blend->notes[0], rd_frets_frequency(&voice->frets, voice->semitones),
                 voice->semitones, voice->sample_rate);
  }
  rd_tuned_loop tuning = tune(voice, false);
  if (!rd_tie_holds_back(&voice->tie)) return tuning;
  voice->stiffness_goal = voice->settings[RD_STRING_STIFFNESS] = 0;
  apply_settings(voice);
  return tune(voice, false);
}

void rd_string_voice_stop(rd_string_voice *voice) {
  rd_lanes_clear(voice->lanes, voice->lane);
  *voice = (rd_string_voice){.lanes = voice->lanes,
                             .lane = voice->lane,
                             .sample_rate = voice->sample_rate,
                             .exciter = voice->exciter};
  voice->exciter.source = NULL;
  voice->exciter.is_feeding = false;
}

void rd_string_voice_damp(rd_string_voice *voice, double t60) {
  float fade = (float)rd_exp(-RD_LN_1000 / (t60 * voice->sample_rate));
  if (fade < RD_LANE(voice->lanes->fade, voice->lane))
    RD_LANE(voice->lanes->fade, voice->lane) = fade;
  voice->is_open = false;
}

void rd_string_voice_bend(rd_string_voice *voice, double semitones, double seconds) {
  voice->bend_goal = semitones;
  voice->bend_step = fabs(semitones - voice->bend) /
                     rd_clamp(seconds * voice->sample_rate / RD_BLOCK, 1, INFINITY);
}

// Returns whether the voice has ended.
static bool follow_level(rd_string_voice *voice, double period) {
  float peak = RD_LANE(voice->lanes->peak, voice->lane);
  RD_LANE(voice->lanes->peak, voice->lane) = 0;
  // The envelope outlasts the gaps between the pulses of a low string.
  voice->envelope *= (float)(period / (period + RD_BLOCK));
  if (peak > voice->envelope) voice->envelope = peak;
  if (peak > voice->loudest) voice->loudest = peak;
  float level = RD_LANE(voice->lanes->level, voice->lane);
  voice->is_quiet =
      !voice->exciter.source && level * voice->envelope < FADED * voice->loudest + SILENT;
  return level < FADED || !(peak < OVERFLOWED) || (voice->is_quiet && !voice->is_open);
}

static double towards(double from, double to, double step) {
  return rd_clamp(to, from - step, from + step);
}

void rd_string_voice_begin_block(rd_string_voice *voice) {
  double period = RD_LANE(voice->lanes->target[RD_LOOP_DELAY], voice->lane);
  rd_exciter_begin_block(&voice->exciter);
  if (follow_level(voice, period)) {
    rd_string_voice_stop(voice);
    return;
  }

  if (!voice->exciter.is_feeding) voice->tie.probe = 0;
  double fade = period + RD_BLOCK;
  if (rd_tie_begin_block(&voice->tie, voice->semitones, fade))
    rd_exciter_hand_over(&voice->exciter, fade);
  if (!voice->tie.is_holding) voice->stiffness_goal = voice->controls[RD_STRING_STIFFNESS];
  voice->bend = towards(voice->bend, voice->bend_goal, voice->bend_step);
  double seconds = RD_BLOCK / voice->sample_rate;
  for (int i = 0; i < RD_STRING_VIBRATO; i++) {
    double goal = voice->controls[i] + (i == RD_STRING_TUNING ? voice->bend : 0);
    if (i == RD_STRING_STIFFNESS) goal = voice->stiffness_goal;
    double gap = goal - voice->settings[i];
    if (gap == 0) continue;
    voice->settings[i] =
        fabs(gap) < SETTLED ? goal : voice->settings[i] + gap * seconds / (seconds + GLIDE_SECONDS);
    voice->is_stale |= i != RD_STRING_TUNING;
    if (i == RD_STRING_STIFFNESS) voice->design_wait = 0;
  }
  voice->design_wait -= seconds;
  bool has_changed = voice->is_stale && voice->design_wait < 0;

  double goal = voice->settings[RD_STRING_TUNING];
  double depth = voice->controls[RD_STRING_VIBRATO];
  if (depth > 0) {
    voice->vibrato_phase += RD_TWO_PI * voice->controls[RD_STRING_VIBRATO_RATE] * seconds;
    if (voice->vibrato_phase > RD_TWO_PI) voice->vibrato_phase -= RD_TWO_PI;
    goal += depth * rd_tie_vibrato_share(&voice->tie) * sin(voice->vibrato_phase);
  }
  bool is_bending = goal != voice->semitones;
  if (!is_bending && voice->travel == 0 && !has_changed) return;
  double step = SEMITONES_PER_NEPER * FASTEST_GLIDE * RD_BLOCK / (period + RD_BLOCK);
  double next = towards(voice->semitones, goal, step);
  bool was_near = voice->travel <= SLIGHT_TRAVEL;
  voice->travel = is_bending ? voice->travel + fabs(next - voice->semitones) : 0;
  voice->semitones = next;
  if (has_changed) {
    apply_settings(voice);
    voice->design_wait = LOSS_SECONDS;
  }
  if (is_bending && !has_changed) {
    slide(voice, was_near && voice->travel > SLIGHT_TRAVEL);
  } else {
    tune(voice, true);
  }
}

double rd_string_voice_priority(const rd_string_voice *voice) {
  // Of the strings that have yet to reach their level, the oldest goes first.
  bool is_rising = (voice->exciter.is_feeding || voice->is_open) &&
                   RD_LANE(voice->lanes->fade, voice->lane) == 1;
  return is_rising ? OVERFLOWED * voice->note
                   : voice->envelope * RD_LANE(voice->lanes->level, voice->lane);
}
