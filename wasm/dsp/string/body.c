// Each resonator is a complex one-pole filter whose real part is what it adds to the signal. In
// parallel form all hear the input; in series form each also hears what those before it add.
#include "dsp/string/body.h"

#include <stdlib.h>
#include <string.h>

#include "dsp/blocks/complex4.h"
#include "dsp/blocks/pool.h"

// A time constant that spans a few frames of a drag, whose steps would otherwise be a zipper.
#define GLIDE_SECONDS 0.02
#define RUNG_OUT 1e-12F
#define OVERFLOWED 1e18F
// A resonator fades out over this last part of the way to the Nyquist frequency, instead of
// aliasing. At 44.1 kHz and above, that part lies beyond hearing.
#define NYQUIST_MARGIN 0.04

typedef struct {
  double angle, damping; // per frame, before tuning and decay
  double isolation;      // series form
  double amplitude, phase;
  float gains[RD_MAX_CHANNELS];
} resonator;

// Four resonators of one output. The gain is on the way in, so changing it cannot click.
typedef struct {
  c32x4 step; // the pole less 1, which float32 holds far more exactly than the pole
  c32x4 drive;
  c32x4 state;
} quartet;

// One model.
typedef struct {
  rd_pool pool;
  bool in_series;
  int count, quartet_count;
  resonator *resonators;
  quartet *quartets; // one output after another
  float direct[RD_MAX_CHANNELS];
} layer;

struct rd_body {
  double sample_rate;
  int channels;
  double tuning, decay;
  bool has_input; // in this block
  bool is_sounding;
  layer *layer;
};

static void tune(const rd_body *body, layer *self) {
  for (int i = 0; i < self->count; i++) {
    const resonator *mode = self->resonators + i;
    double angle = rd_clamp(mode->angle * body->tuning, 1e-6, RD_PI * (1 - 1e-6));
    double presence = rd_clamp((1 - angle / RD_PI) / NYQUIST_MARGIN, 0, 1);
    double radius = rd_exp(-mode->damping / (body->decay * presence));
    double re = radius * cos(angle);
    double im = radius * sin(angle);
    // The drive is the pole times a weight: in series, the residue of A(z/r) / A(z).
    double r = mode->isolation;
    double weight_re = self->in_series ? 1 - r * r : mode->amplitude * cos(mode->phase);
    double weight_im = self->in_series ? -(1 - r) * (1 - r) * cos(angle) / sin(angle)
                                       : mode->amplitude * sin(mode->phase);
    for (int channel = 0; channel < body->channels; channel++) {
      quartet *four = self->quartets + channel * self->quartet_count + i / 4;
      double gain = presence * mode->gains[channel];
      RD_LANE(four->step.re, i % 4) = (float)(re - 1);
      RD_LANE(four->step.im, i % 4) = (float)im;
      RD_LANE(four->drive.re, i % 4) = (float)(gain * (weight_re * re - weight_im * im));
      RD_LANE(four->drive.im, i % 4) = (float)(gain * (weight_re * im + weight_im * re));
    }
  }
}

// The squared magnitude of A(z) at the angle of its own roots.
static double dip(double radius, double angle) {
  return (1 - radius) * (1 - radius) * (1 + radius * (radius - 2 * cos(2 * angle)));
}

// The gain of a series resonator at its peak, when a sample lasts `frames` frames.
static double peak_gain(const resonator *mode, double frames) {
  double radius = rd_exp(-mode->damping * frames);
  double angle = mode->angle * frames;
  return sqrt(dip(radius * rd_pow(mode->isolation, frames), angle) / dip(radius, angle));
}

static double gain_of(const rd_body_spec *spec, const double *gains, int channel) {
  return gains ? gains[channel % spec->channels] : 1;
}

static layer *new_layer(const rd_body *body, const rd_body_spec *spec) {
  rd_pool pool = {0};
  int count = spec->count;
  int quartet_count = (count + 3) / 4;
  layer *self = RD_TAKE(&pool, layer, 1);
  resonator *mode = RD_TAKE(&pool, resonator, count);
  quartet *quartets = RD_TAKE(&pool, quartet, quartet_count * body->channels);
  if (pool.failed) {
    rd_pool_free(pool);
    return NULL;
  }
  *self = (layer){.pool = pool,
                  .in_series = spec->in_series,
                  .count = count,
                  .quartet_count = quartet_count,
                  .resonators = mode,
                  .quartets = quartets};

  double rate_ratio = spec->sample_rate / body->sample_rate;
  double direct = spec->direct;
  for (int i = 0; i < count; i++, mode++) {
    const rd_resonator_spec *given = &spec->resonators[i];
    mode->angle = RD_TWO_PI * given->frequency / body->sample_rate;
    mode->damping = RD_LN_1000 / (given->t60 * body->sample_rate);
    mode->isolation = rd_pow(given->isolation, rate_ratio);
    mode->amplitude = given->amplitude * rate_ratio;
    mode->phase = given->phase;
    // Both forms are corrected to the frequency response that they have at the model's rate. Half
    // of a mode's first sample acts as a direct path, and that half does not scale with the rate.
    if (self->in_series && mode->angle < RD_PI) {
      direct *= peak_gain(mode, 1 / rate_ratio) / peak_gain(mode, 1);
    }
    double first_sample = mode->amplitude * cos(mode->phase) * (1 + 1 / rate_ratio) / 2;
    for (int channel = 0; channel < body->channels; channel++) {
      mode->gains[channel] = (float)gain_of(spec, given->gains, channel);
      self->direct[channel] += (float)first_sample * mode->gains[channel];
    }
  }
  for (int channel = 0; channel < body->channels; channel++) {
    double gain = direct * gain_of(spec, spec->direct_gains, channel);
    self->direct[channel] += (float)rd_clamp(gain, -OVERFLOWED, OVERFLOWED);
  }
  tune(body, self);
  return self;
}

rd_body *rd_body_new(const rd_body_spec *spec, double sample_rate, int channels) {
  rd_body *body = malloc(sizeof *body);
  if (!body) return NULL;
  *body = (rd_body){.sample_rate = sample_rate, .channels = channels, .tuning = 1, .decay = 1};
  body->layer = new_layer(body, spec);
  if (body->layer) return body;
  free(body);
  return NULL;
}

void rd_body_free(rd_body *body) {
  if (body) rd_pool_free(body->layer->pool);
  free(body);
}

static double glide(const rd_body *body, double from, double to) {
  if (!body->is_sounding || fabs(to - from) < 1e-5 * to) return to;
  return from * rd_pow(to / from, RD_BLOCK / (RD_BLOCK + GLIDE_SECONDS * body->sample_rate));
}

void rd_body_begin_block(rd_body *body, double tuning, double decay) {
  bool is_moving = tuning != body->tuning || decay != body->decay;
  if (!is_moving && !body->is_sounding) return;
  body->tuning = glide(body, body->tuning, tuning);
  body->decay = glide(body, body->decay, decay);
  body->is_sounding = body->has_input;
  layer *self = body->layer;
  if (is_moving) tune(body, self);
  for (int i = 0; i < self->quartet_count * body->channels; i++) {
    c32x4 *state = &self->quartets[i].state;
    f32x4 size = rd_abs4(state->re) + rd_abs4(state->im);
    i32x4 rings = (size > RUNG_OUT) & (size < OVERFLOWED);
    *state = (c32x4){rd_select4(rings, state->re, 0), rd_select4(rings, state->im, 0)};
    body->is_sounding |= rd_any4(rings);
  }
  body->has_input = false;
}

bool rd_body_sounds(const rd_body *body) {
  return body->is_sounding;
}

// One frame of one output.
static inline float resonate(const layer *self, quartet *quartets, float input, float direct) {
  const f32x4 zero = 0;
  f32x4 total = direct * input;
  for (quartet *four = quartets; four < quartets + self->quartet_count; four++) {
    // A running sum across the lanes: what the resonators up to each one add.
    f32x4 added = four->state.re + __builtin_shufflevector(zero, four->state.re, 0, 4, 5, 6);
    added += __builtin_shufflevector(zero, added, 0, 1, 4, 5);
    f32x4 heard =
        self->in_series ? total + __builtin_shufflevector(zero, added, 0, 4, 5, 6) : input;
    total += added.w;
    c32x4 change = rd_cadd4(rd_cmul4(four->step, four->state), rd_cscale4(four->drive, heard));
    four->state = rd_cadd4(four->state, change);
  }
  return fabsf(total.x) < OVERFLOWED ? total.x : 0;
}

void rd_body_render(rd_body *body, const float *input, float *const *outputs, int frames) {
  for (int n = 0; n < frames && !body->has_input; n++) body->has_input = input[n] != 0;
  body->is_sounding |= body->has_input;
  for (int channel = 0; channel < body->channels; channel++) {
    memset(outputs[channel], 0, frames * sizeof(float));
  }
  if (!body->is_sounding) return;
  const layer *self = body->layer;
  for (int channel = 0; channel < body->channels; channel++) {
    quartet *quartets = self->quartets + channel * self->quartet_count;
    float *output = outputs[channel], direct = self->direct[channel];
    for (int n = 0; n < frames; n++) output[n] = resonate(self, quartets, input[n], direct);
  }
}
