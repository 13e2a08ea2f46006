#include "dsp/filter/convolver.h"

#include <string.h>

#include "common/simd.h"
#include "dsp/blocks/fft.h"
#include "dsp/blocks/head_fir.h"

// A fainter one would bring denormals.
#define FAINTEST_TAP 1e-25

enum { TIERS = 2, LONG_PERIOD = RD_CONVOLVER_LEAD / 2, PARTITIONS_A_PREPARE = 8 };
// A long partition's result is ready one block short of two periods after its input began.
enum { FIRST_LATE_TAP = (2 * LONG_PERIOD - 1) * RD_BLOCK };

// Partitions of `period` blocks. A spectrum is `bins` real parts and then as many imaginary ones.
typedef struct {
  int period, size, bins, partitions, prepared;
  int first, end; // of its taps
  rd_fft *fft;
  float *responses; // a spectrum for each partition
  float *scratch;   // twice `size` samples
  float *delayed;   // for each channel, a ring of as many spectra of the input
  float *buffers;   // for each channel: input (twice `size`), output (`size`), the summed spectrum
} tier;

typedef struct {
  int step, newest, filled;
} progress;

typedef struct {
  float block[RD_BLOCK];
  progress tiers[TIERS];
} channel_state;

struct rd_convolver {
  rd_head_fir head;
  double *taps;
  int tier_count;
  tier tiers[TIERS];
  channel_state *channels;
};

static int buffer_size(const tier *t) {
  return 3 * t->size + 2 * t->bins;
}

static void narrow_taps(float *to, const double *taps, int count, double scale) {
  for (int i = 0; i < count; i++)
    to[i] = fabs(taps[i]) > FAINTEST_TAP ? (float)(taps[i] * scale) : 0;
}

static void transform(const tier *t, const float *samples, float *spectrum) {
  // The spare bins past the last take part in the products.
  rd_store4(spectrum + t->size, 0);
  rd_store4(spectrum + t->bins + t->size, 0);
  rd_fft_forward(t->fft, samples, spectrum, spectrum + t->bins);
}

static void add_tier(rd_convolver *self, rd_pool *pool, int period, int first, int end,
                     int channels) {
  tier *t = &self->tiers[self->tier_count++];
  int size = period * RD_BLOCK;
  *t = (tier){.period = period, .size = size, .bins = size + 4, .first = first, .end = end};
  t->partitions = (end + RD_BLOCK - 2) / size;
  t->fft = rd_fft_new(pool, 2 * size);
  t->scratch = RD_TAKE(pool, float, 2 * size);
  // Left as they are, which is quick, and lets channels that never play take no memory.
  t->responses = rd_pool_reserve(pool, 2.0 * t->bins * t->partitions, sizeof(float));
  t->delayed = rd_pool_reserve(pool, 2.0 * t->bins * t->partitions * channels, sizeof(float));
  t->buffers = rd_pool_reserve(pool, (double)buffer_size(t) * channels, sizeof(float));
}

rd_convolver *rd_convolver_new(rd_pool *pool, const double *taps, int count, int channels) {
  rd_convolver *self = RD_TAKE(pool, rd_convolver, 1);
  if (!self) return NULL;
  self->channels = RD_TAKE(pool, channel_state, channels);
  self->taps = rd_pool_reserve(pool, count, sizeof(double));
  add_tier(self, pool, 1, 0, rd_min(count, FIRST_LATE_TAP), channels);
  if (count > FIRST_LATE_TAP) add_tier(self, pool, LONG_PERIOD, FIRST_LATE_TAP, count, channels);
  if (pool->failed) return NULL;
  memcpy(self->taps, taps, count * sizeof(double));
  narrow_taps(self->head.taps, taps, rd_min(count, RD_BLOCK), 1);
  return self;
}

// A period of input, padded with zeros, reaches a later period of output through twice as many
// taps, so partitions overlap by half.
bool rd_convolver_prepare(rd_convolver *self) {
  int left = PARTITIONS_A_PREPARE * LONG_PERIOD;
  for (tier *t = self->tiers; t < self->tiers + self->tier_count; t++) {
    for (; t->prepared < t->partitions; t->prepared++, left -= t->period) {
      if (left <= 0) return false;
      int start = (t->prepared + 1) * t->size - RD_BLOCK, from = rd_max(start, t->first);
      memset(t->scratch, 0, 2 * t->size * sizeof(float));
      narrow_taps(t->scratch + from - start, self->taps + from,
                  rd_min(start + 2 * t->size, t->end) - from, 0.5 / t->size);
      transform(t, t->scratch, t->responses + 2 * t->bins * t->prepared);
    }
  }
  return true;
}

void rd_convolver_reset(rd_convolver *self, int channel) {
  memset(&self->channels[channel], 0, sizeof(channel_state));
  for (const tier *t = self->tiers; t < self->tiers + self->tier_count; t++)
    memset(t->buffers + channel * buffer_size(t), 0, buffer_size(t) * sizeof(float));
}

static void add_product(float *sum, const float *a, const float *b, int bins) {
  for (int re = 0, im = bins; re < bins; re += 4, im += 4) {
    f32x4 a_re = rd_load4(a + re), a_im = rd_load4(a + im);
    f32x4 b_re = rd_load4(b + re), b_im = rd_load4(b + im);
    *(f32x4 *)(sum + re) += a_re * b_re - a_im * b_im;
    *(f32x4 *)(sum + im) += a_re * b_im + a_im * b_re;
  }
}

// Takes a whole block. A period begins with the transform, and ends with the inverse.
static void advance(const tier *t, int channel, progress *at, const float *block,
                    bool only_listens) {
  int size = t->size, bins = t->bins;
  float *input = t->buffers + channel * buffer_size(t), *output = input + 2 * size;
  float *sum = output + size, *delayed = t->delayed + 2 * bins * t->partitions * channel;
  memcpy(input + at->step * RD_BLOCK, block, RD_BLOCK * sizeof(float));
  at->step = (at->step + 1) % t->period;
  if (at->step == 0) {
    at->newest = (at->newest + 1) % t->partitions;
    at->filled = rd_min(at->filled + 1, t->partitions);
    transform(t, input, delayed + 2 * bins * at->newest);
    memset(sum, 0, 2 * bins * sizeof(float));
  }
  if (only_listens) return;
  int end = at->filled * (at->step + 1) / t->period;
  for (int p = at->filled * at->step / t->period; p < end; p++) {
    int slot = (at->newest + t->partitions - p) % t->partitions;
    add_product(sum, delayed + 2 * bins * slot, t->responses + 2 * bins * p, bins);
  }
  if (at->step == t->period - 1) {
    rd_fft_inverse(t->fft, sum, sum + bins, t->scratch);
    memcpy(output, t->scratch + size, size * sizeof(float));
  }
}

void rd_convolver_add(rd_convolver *self, int channel, const float *input, float *output,
                      int offset, int frames, bool only_listens) {
  channel_state *state = &self->channels[channel];
  memcpy(state->block + offset, input, frames * sizeof(float));
  if (!only_listens) rd_head_fir_add(&self->head, state->block, offset, frames, output);
  for (int i = 0; i < self->tier_count; i++) {
    const tier *t = &self->tiers[i];
    progress *at = &state->tiers[i];
    const float *ready = t->buffers + channel * buffer_size(t) + 2 * t->size +
                         (at->step + 1) % t->period * RD_BLOCK + offset;
    for (int n = 0; n < frames && !only_listens; n++) output[n] += ready[n];
    if (offset + frames == RD_BLOCK) advance(t, channel, at, state->block, only_listens);
  }
}
