#include "design/modes/sound/strike.h"

#include "design/core/arena.h"
#include "design/linalg/solve.h"
#include "design/signal/prediction.h"

// Short beside the gap between two blows, and with its neighbour a whole period from 100 Hz up.
static const double BLOCK_SECONDS = 0.005;
// In blocks: a strike is compared with what came just before, and bounces belong to it. Within
// 80 ms a second contact is heard as part of the same blow.
enum { MEMORY = 10, BOUNCE = 16 };
// A strike raises the energy by this factor, to at least this share of the loudest. The prediction
// error shows a strike on an object that still rings loudly. Both rises are more than the beating
// of two modes usually gives.
static const double LEVEL_RISE = 6, LEVEL_SHARE = 0.01;
static const double ERROR_RISE = 30, ERROR_SHARE = 0.03;
enum { PREDICTOR_ORDER = 32 };
// The strike to fit is the first with this share of the loudest one's energy, so that a
// light touch before it is passed over.
static const double MAIN_SHARE = 0.1;
// Of the peak: clear of the noise of any usable recording. The fit then moves the onset back.
static const double ONSET_LEVEL = 0.1;
// Samples that are analysed: of one channel, and of all.
enum { LONGEST = 1 << 20, LARGEST = 1 << 22, SHORTEST = 64 };
// A strike is cut into blocks. The first are too uneven to judge a fade by, and most are always
// kept.
enum { FADE_SKIP = 12, FADE_BLOCKS = 48, LONGEST_FADE = 27 };

// The energy of each block together with the next.
static double *envelope_of(const rd_recording *recording, int block, int blocks) {
  double *envelope = RD_NEW(double, blocks);
  for (int i = 0; i < blocks; i++) {
    envelope[i] =
        rd_energy_between(recording, i * block, rd_min((i + 2) * block, recording->length));
  }
  return envelope;
}

// In place.
static void whiten(const rd_recording *recording) {
  for (int channel = 0; channel < recording->channels; channel++) {
    double *samples = rd_channel(recording, channel);
    double filter[PREDICTOR_ORDER + 1];
    double reversed[PREDICTOR_ORDER + 1];
    rd_levinson(rd_autocorrelation(samples, recording->length, PREDICTOR_ORDER, 0), PREDICTOR_ORDER,
                filter, NULL);
    for (int i = 0; i <= PREDICTOR_ORDER; i++) reversed[i] = filter[PREDICTOR_ORDER - i];
    for (int n = recording->length - 1; n > 0; n--) {
      int past = rd_min(n, PREDICTOR_ORDER);
      samples[n] = rd_dot(samples + n - past, reversed + PREDICTOR_ORDER - past, past + 1);
    }
  }
}

static void mark_rises(const double *envelope, int blocks, double rise, double share,
                       bool *starts) {
  double least = share * rd_largest(envelope, blocks);
  for (int i = 2; i < blocks; i++) {
    int from = rd_max(0, i - 1 - MEMORY);
    starts[i] |= envelope[i] > fmax(least, rise * rd_largest(envelope + from, i - 1 - from));
  }
}

// Sets the onset, and ends the strike where another begins.
static rd_strike_span isolate(const rd_recording *recording) {
  int block = (int)(BLOCK_SECONDS * recording->rate);
  int blocks = (recording->length + block - 1) / block;
  const double *levels = envelope_of(recording, block, blocks);
  rd_recording errors = rd_excerpt(recording, 0, recording->length);
  whiten(&errors);
  bool *starts = RD_NEW(bool, blocks);
  mark_rises(levels, blocks, LEVEL_RISE, LEVEL_SHARE, starts);
  mark_rises(envelope_of(&errors, block, blocks), blocks, ERROR_RISE, ERROR_SHARE, starts);

  double loud = MAIN_SHARE * rd_largest(levels, blocks);
  int heard = 0;
  while (levels[heard] < loud) heard++;
  int first = heard;
  while (first > 0 && !starts[first]) first--;
  int next = heard + BOUNCE;
  while (next < blocks && !starts[next]) next++;

  rd_strike_span strike = {.end = next < blocks ? (next - 1) * block : recording->length};
  if (next < blocks) {
    rd_warn("SECOND_STRIKE", "another strike comes at %g s; only the sound before it is fitted",
            next * block / recording->rate);
  }
  int from = rd_max(first - BOUNCE, first / 2) * block;
  double background = rd_peak_between(recording, rd_max(0, from - MEMORY * block), from);
  double peak = rd_peak_between(recording, from, strike.end);
  double threshold = rd_clamp(1.5 * background, ONSET_LEVEL * peak, peak / 2);
  strike.onset = from;
  while (rd_peak_between(recording, strike.onset, strike.onset + 1) < threshold) strike.onset++;
  strike.earliest = rd_max(0, strike.onset - 2 * BOUNCE * block);
  return strike;
}

// Free decay is a straight or a flattening line in dB. A fade adds some multiple of the log of the
// time that remains. Returns the length of the fade that explains the envelope best, or 0.
static int fade_length(const rd_recording *recording, int start, int end) {
  int block = (end - start) / (FADE_BLOCKS + FADE_SKIP);
  if (block < BLOCK_SECONDS * recording->rate / 2) return 0;
  enum { LEVEL_SHAPE, SLOPE_SHAPE, FADE_SHAPE, SHAPES };
  rd_matrix levels = rd_matrix_new(FADE_BLOCKS, 1);
  rd_matrix shapes = rd_matrix_new(FADE_BLOCKS, SHAPES);
  for (int i = 0; i < FADE_BLOCKS; i++) {
    levels.values[i] =
        log(rd_energy_between(recording, end - (i + 1) * block, end - i * block) + 1e-30);
    RD_AT(shapes, i, LEVEL_SHAPE) = 1;
    RD_AT(shapes, i, SLOPE_SHAPE) = i;
  }
  double best_error = 0;
  int best = 0;
  for (int fade = 0; fade < FADE_BLOCKS - FADE_SKIP; fade++) {
    for (int i = 0; i < fade; i++) RD_AT(shapes, i, FADE_SHAPE) = 2 * log((i + 0.5) / fade);
    rd_matrix factors = rd_least_squares(shapes, levels, 0).x;
    rd_matrix misfit = rd_product(shapes, factors);
    rd_add_block(misfit, 0, 0, -1, levels);
    double error = rd_matrix_norm(misfit);
    if (fade == 0) best_error = 0.6 * error;
    if (error < best_error && factors.values[FADE_SHAPE] > 0.6) {
      best_error = error;
      best = fade;
    }
  }
  // A fade starts too gently to be seen.
  return rd_min(best * 3 / 2, LONGEST_FADE) * block;
}

// A decaying sound reaches its peak once. One that returns to it, and rests there, is clipped.
static double clipping_level(const rd_recording *recording, int start, int end) {
  double level = (1 - 3e-4) * rd_peak_between(recording, start, end);
  int runs = 0;
  int count = 0;
  for (int channel = 0; channel < recording->channels; channel++) {
    const double *samples = rd_channel(recording, channel);
    for (int n = start; n < end; n++) {
      if (fabs(samples[n]) < level) continue;
      count++;
      runs += n == start || fabs(samples[n] - samples[n - 1]) > 3e-4 * level;
    }
  }
  if (runs <= 2 * recording->channels || count < runs + 2) return 0;
  rd_warn("CLIPPED", "%d samples are clipped; a quieter recording would fit better", count);
  return level;
}

rd_strike_span rd_find_strike(const rd_recording *recording) {
  rd_mark mark = rd_arena_mark();
  rd_recording centred = rd_excerpt(recording, 0, recording->length);
  for (int channel = 0; channel < centred.channels; channel++) {
    double *samples = rd_channel(&centred, channel);
    double offset = rd_steady_offset(samples, centred.length);
    for (int n = 0; n < centred.length; n++) samples[n] -= offset;
  }
  rd_strike_span strike = isolate(&centred);
  int longest = rd_min(LONGEST, LARGEST / recording->channels);
  if (strike.end - strike.onset > longest) {
    strike.end = strike.onset + longest;
    rd_warn("TRUNCATED", "only the first %g s of the strike are fitted", longest / recording->rate);
  }
  int end = strike.end;
  while (end > strike.onset + SHORTEST && rd_peak_between(recording, end - 1, end) == 0) end--;
  int fade = fade_length(&centred, strike.onset, end);
  strike.sound_end = end;
  strike.natural_end = end - fade;
  if (fade) {
    rd_warn("FADE_OUT", "the recording is faded out from about %g s on",
            strike.natural_end / recording->rate);
  }
  strike.clipping = clipping_level(recording, strike.onset, end);
  rd_release(mark);
  return strike;
}
