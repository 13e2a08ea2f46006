#include "dsp/string/tones.h"

// A tone past this angle is left out, instead of aliasing.
#define HIGHEST_ANGLE 3.0
// Partial n starts at this many radians times n^2. Partials in phase would add up to a spike in
// each period, which no real string has once its sound has passed through the body.
#define PHASE_SPREAD 1.2

// `start` is the logarithm of its complex amplitude.
static void add_tone(rd_tones *tones, double angle, f64x2 start, double gain, float length) {
  rd_tone_quartet *four = tones->quartets + tones->count / 4;
  int lane = tones->count++ % 4;
  if (lane == 0) *four = (rd_tone_quartet){0};
  f64x2 turn = rd_loop_exp((f64x2){0, angle}), state = gain * rd_loop_exp(start);
  RD_LANE(four->turn.re, lane) = (float)turn.x;
  RD_LANE(four->turn.im, lane) = (float)turn.y;
  RD_LANE(four->state.re, lane) = (float)state.x;
  RD_LANE(four->state.im, lane) = (float)state.y;
  RD_LANE(four->length, lane) = length;
  if (length + tones->rise > tones->end) tones->end = length + tones->rise;
}

// A tone at a resonance that lasts for one pass round the loop comes back in phase as it ends, and
// its spectrum has zeros at the other resonances. Each is found from the last by a step of the
// secant method, so the levels hold at any pitch, stiffness and sample rate.
void rd_tones_start(rd_tones *tones, const rd_note *note, const rd_tuned_loop *tuning,
                    double gain) {
  const rd_pluck_spec *pluck = &note->spec.pluck;
  double angle = RD_TWO_PI * tuning->frequency / tuning->sample_rate;
  double rise = pluck->rise * note->spec.loop_frequency * RD_TWO_PI / angle;
  *tones = (rd_tones){.quartets = tones->quartets, .rise = (float)(1 + rise)};
  int step = tuning->loop.coefficients[RD_LOOP_LOSS_B0] < 0 ? 2 : 1;
  const rd_partial *own = note->partials.items, *end = own + note->partials.count;
  double last_angle = 0, last_lag = 0;
  for (int number = 1; number <= pluck->count && angle < HIGHEST_ANGLE; number += step) {
    double lag = -rd_loop_log_gain(&tuning->loop, (f64x2){0, angle}).y;
    double pass = (lag - last_lag) / (angle - last_angle);
    last_angle = angle;
    last_lag = lag;
    angle += (RD_TWO_PI * number / step - lag) / pass;
    while (own < end && own->number < number) own++;
    double moved = own < end && own->number == number ? own->to.y : 1;
    f64x2 start = {RD_NEPERS_PER_DB * pluck->levels_db[number - 1], PHASE_SPREAD * number * number};
    add_tone(tones, angle * moved, start, gain, (float)pass);
    angle += RD_TWO_PI / pass;
  }
}

void rd_tones_add(rd_tones *tones, float *samples, int frames) {
  rd_tone_quartet *end = tones->quartets + (tones->count + 3) / 4;
  for (int n = 0; n < frames && tones->count; n++) {
    float frame = tones->frame++;
    f32x4 risen = rd_min4(frame, tones->rise), sum = 0;
    for (rd_tone_quartet *four = tones->quartets; four < end; four++) {
      sum += four->state.re * rd_max4(risen - rd_max4(frame - four->length, 0), 0);
      four->state = rd_cmul4(four->state, four->turn);
    }
    samples[n] += rd_sum4(sum) / tones->rise;
    if (frame >= tones->end) tones->count = 0;
  }
}
