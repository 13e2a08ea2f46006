#include "dsp/phaser/lfo.h"

#include "common/random.h"
#include "common/simd.h"

// Keeps a step of the oscillator well under half a turn.
#define FASTEST_TURNS_PER_FRAME 0.1
// The random shape repeats after this many cycles.
#define LONGEST_COUNT 0x1p20

static void run_oscillator(rd_lfo *lfo) {
  rd_oscillator_tune(&lfo->oscillator, RD_TWO_PI * RD_LFO_STRIDE * lfo->turns_per_frame);
  rd_oscillator oscillator = lfo->oscillator;
  for (int i = 0; i < RD_LFO_STEPS; i++) {
    lfo->sines[i] = (float)rd_oscillator_sine(&oscillator);
    lfo->cosines[i] = (float)oscillator.cosine;
    rd_oscillator_advance(&oscillator);
  }
  lfo->oscillator = oscillator;
}

void rd_lfo_begin_block(rd_lfo *lfo, double turns_per_frame) {
  lfo->turns += RD_BLOCK * lfo->turns_per_frame;
  if (lfo->turns > LONGEST_COUNT) lfo->turns -= LONGEST_COUNT;
  lfo->turns_per_frame = rd_clamp(turns_per_frame, 0, FASTEST_TURNS_PER_FRAME);
  run_oscillator(lfo);
}

void rd_lfo_set_phase(rd_lfo *lfo, double phase, int offset) {
  lfo->turns = phase / RD_TWO_PI - offset * lfo->turns_per_frame;
  rd_oscillator_start(&lfo->oscillator, RD_TWO_PI * lfo->turns);
  run_oscillator(lfo);
}

static double shape_at(rd_lfo_shape shape, double turns) {
  if (shape == RD_LFO_TRIANGLE) return 1 - 4 * fabs(turns - 0.25 - floor(turns + 0.25));
  if (shape == RD_LFO_SAWTOOTH) return 2 * (turns - floor(turns + 0.5));
  if (shape == RD_LFO_SQUARE) return turns - floor(turns) < 0.5 ? 1 : -1;
  uint32_t cycle = (uint32_t)(int)floor(turns);
  return rd_random(&cycle);
}

static void aim(rd_lfo_tap *tap, double lead, double turns_per_frame) {
  *tap = (rd_lfo_tap){.lead = lead, .turns_per_frame = turns_per_frame, .is_aimed = true};
  for (int n = 0; n < RD_LFO_STRIDE; n++) {
    tap->sines[n] = (float)sin(lead + RD_TWO_PI * n * turns_per_frame);
    tap->cosines[n] = (float)cos(lead + RD_TWO_PI * n * turns_per_frame);
  }
}

void rd_lfo_read(const rd_lfo *lfo, rd_lfo_tap *tap, double lead, int offset, int frames,
                 float block[RD_BLOCK]) {
  int end = offset + frames;
  if (lfo->shape != RD_LFO_SINE) {
    double turns = lfo->turns + lead / RD_TWO_PI;
    for (int n = offset; n < end; n++)
      block[n] = (float)shape_at(lfo->shape, turns + n * lfo->turns_per_frame);
    return;
  }
  if (!tap->is_aimed || tap->lead != lead || tap->turns_per_frame != lfo->turns_per_frame)
    aim(tap, lead, lfo->turns_per_frame);
  f32x4 sines = rd_load4(tap->sines), cosines = rd_load4(tap->cosines);
  for (int i = offset / RD_LFO_STRIDE; i * RD_LFO_STRIDE < end; i++)
    rd_store4(block + i * RD_LFO_STRIDE, lfo->sines[i] * cosines + lfo->cosines[i] * sines);
}
