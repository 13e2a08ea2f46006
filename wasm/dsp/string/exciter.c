#include "dsp/string/exciter.h"

#include <string.h>

// Corners, as multiples of the fundamental. Above the first, the partials of an ideal pluck fall by
// 6 dB an octave; above the second, velocity and brightness act. The first few partials then carry
// the loudness, so that a change of touch is heard as tone.
#define SLOPE_CORNER 1.5
#define SHELF_CORNER 4.0
// Gives a pluck of level 1 a peak of about 0.3, which leaves room for a chord.
#define PLUCK_AREA 0.045
// The lowpasses have rung out after this many periods, and the combs after one more.
#define TAIL_PERIODS 3
// The cost of reading a table grows with its speed.
#define FASTEST_TABLE 128.0
// A brightness of 1 doubles the treble. So that no peak is doubled, more turns the bass down, by
// this many halvings a step, and the treble a little, since the loop then loses less of it.
#define BASS_TRIM 0.75
#define TREBLE_TRIM 0.25
#define FLOOR 1e-25F // against denormals

void rd_exciter_init(rd_exciter *exciter, rd_pool *pool, int longest_period) {
  int longest_comb = longest_period / 2 + 2;
  // A pluck clears what it needs of these.
  for (int i = 0; i < 2; i++)
    exciter->combs[i].past = rd_pool_reserve(pool, longest_comb, sizeof(float));
  exciter->tones.quartets = RD_TAKE(pool, rd_tone_quartet, RD_TONE_QUARTETS);
}

static rd_lowpass lowpass_at(double angle) {
  return (rd_lowpass){.coefficient = (float)(1 - rd_exp(-angle)), .state = 0};
}

static void start_comb(rd_comb *comb, double position, double period) {
  // The two halves of the string mirror each other.
  double delay = (0.5 - fabs(position - 0.5)) * period;
  if (delay > 0 && delay < 1) delay = 1;
  *comb = (rd_comb){.past = comb->past,
                    .delay = (int)delay,
                    .head = 0,
                    .fraction = (float)(delay - floor(delay))};
  memset(comb->past, 0, (comb->delay + 1) * sizeof(float));
}

void rd_exciter_start(rd_exciter *exciter, const rd_string_model *model,
                      const rd_string_model *body, const rd_blend *blend, const rd_touch *touch,
                      const rd_tuned_loop *tuning) {
  double sample_rate = tuning->sample_rate;
  double period = sample_rate / tuning->frequency;
  double angle = RD_TWO_PI / period;
  bool has_table = body->excitation.count > 0;
  double level = blend->traits[RD_NOTE_LEVEL];
  if (has_table && level == 0) level = 1;
  // A loop of half the length comes round twice as often.
  double area = touch->velocity * level * PLUCK_AREA * period / (1 + blend->string.odd_harmonics);
  exciter->source = has_table ? body : model;
  exciter->impulse = has_table ? 0 : (float)area;
  exciter->body = (rd_excitation_reader){.source = has_table ? &body->excitation : NULL,
                                         .speed = 1,
                                         .gain = (float)(area * body->excitation_gain)};
  for (int i = 0; i < 2; i++) {
    rd_note *note = blend->notes[i];
    double speed = note->spec.excitation.sample_rate / note->spec.loop_frequency / period;
    // Transposed with the string, a table gives each partial the level that it had in its note.
    exciter->tables[i] = (rd_excitation_reader){
        .source = has_table || blend->weights[i] == 0 ? NULL : &note->excitation,
        .speed = fabs(speed - 1) < 1e-6 ? 1 : rd_clamp(speed, 1 / FASTEST_TABLE, FASTEST_TABLE),
        .gain = (float)(touch->velocity * blend->weights[i])};
  }
  exciter->table_level = 1;
  exciter->table_fall = 0;
  exciter->is_feeding = true;
  exciter->has_table_beside = blend->notes[0]->spec.pluck.count && !has_table;
  exciter->tones.count = 0;
  if (exciter->has_table_beside) {
    rd_tones_start(&exciter->tones, blend->notes[0], tuning, exciter->tables[0].gain);
  }
  exciter->slope = lowpass_at(SLOPE_CORNER * angle);
  exciter->tone = lowpass_at(RD_TWO_PI * blend->traits[RD_NOTE_TONE] / sample_rate + angle);
  exciter->shelf = exciter->shelf_beside = lowpass_at(SHELF_CORNER * angle);
  double excess = rd_clamp(touch->brightness - 1, 0, INFINITY);
  exciter->bass = (float)rd_pow(2, -BASS_TRIM * excess);
  exciter->treble = (float)(rd_pow(2, touch->brightness - (1 + TREBLE_TRIM) * excess) *
                            sqrt(rd_clamp(touch->velocity, 0, 1)));
  start_comb(exciter->combs, touch->position, period);
  start_comb(exciter->combs + 1, touch->pickup, period);
  exciter->tail = (int)((TAIL_PERIODS + 1) * period) + RD_BLOCK;
}

void rd_exciter_begin_block(rd_exciter *exciter) {
  if (exciter->table_level == 0) exciter->tables[0].source = NULL;
  bool has_table = exciter->body.source || exciter->tables[0].source || exciter->tables[1].source;
  if (exciter->has_table_beside ? exciter->tones.count : has_table) return;
  if (exciter->tail > 0) {
    exciter->tail -= RD_BLOCK;
    return;
  }
  exciter->is_feeding = false;
  if (!has_table) exciter->source = NULL;
}

static inline float smooth(rd_lowpass *lowpass, float input) {
  return lowpass->state += lowpass->coefficient * (input + FLOOR - lowpass->state);
}

static void reflect(rd_comb *comb, float *samples, int frames) {
  for (int n = 0; n < frames && comb->delay > 0; n++) {
    float *oldest = comb->past + comb->head;
    comb->head = comb->head == comb->delay ? 0 : comb->head + 1;
    float next = comb->past[comb->head];
    float reflection = next + comb->fraction * (*oldest - next);
    *oldest = samples[n];
    samples[n] -= reflection;
  }
}

static inline float shelve(const rd_exciter *exciter, rd_lowpass *shelf, float input) {
  float bass = smooth(shelf, input);
  return exciter->bass * bass + exciter->treble * (input - bass);
}

void rd_exciter_add(rd_exciter *exciter, f32x4 *drive, int lane, int frames) {
  float samples[RD_BLOCK] = {exciter->impulse};
  exciter->impulse = 0;
  rd_excitation_add(&exciter->body, samples, frames);
  for (int n = 0; n < frames; n++) {
    samples[n] = smooth(&exciter->tone, smooth(&exciter->slope, samples[n]));
  }
  if (exciter->has_table_beside) {
    rd_tones_add(&exciter->tones, samples, frames);
  } else {
    for (int i = 0; i < 2; i++) rd_excitation_add(exciter->tables + i, samples, frames);
  }
  for (int n = 0; n < frames && exciter->table_fall > 0; n++) {
    exciter->table_level = (float)rd_clamp(exciter->table_level - exciter->table_fall, 0, 1);
    samples[n] *= exciter->table_level;
  }
  for (int i = 0; i < 2; i++) reflect(exciter->combs + i, samples, frames);
  for (int n = 0; n < frames; n++) {
    ((float *)(drive + n))[lane] += shelve(exciter, &exciter->shelf, samples[n]);
  }
}

void rd_exciter_add_beside(rd_exciter *exciter, f32x4 *sums, int lane, float level, float fade,
                           int frames) {
  float samples[RD_BLOCK] = {0};
  rd_excitation_add(exciter->tables, samples, frames);
  for (int n = 0; n < frames; n++) {
    RD_LANE(sums[n], lane) += level * shelve(exciter, &exciter->shelf_beside, samples[n]);
    level *= fade;
  }
}
