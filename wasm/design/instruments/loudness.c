#include "design/instruments/loudness.h"

#include "design/core/arena.h"
#include "design/modes/sound/bands.h"

// The standard's K weighting: a highpass, and a shelf of 4 dB.
static const double HIGHPASS_HERTZ = 38.1, SHELF_HERTZ = 1682, SHELF_POWER = 2.512;
// In semitones: the deviation of the Gaussian by which keys count towards each other's level. The
// strings and registers of an instrument are wider than this, and the whims of a player narrower.
static const double KEY_SPREAD = 5;
// In squared semitones. A few keys side by side are too little to show a slope.
static const double SLOPE_RIDGE = 6;

// A key is compared with its neighbours at so many steps from its softest layer to its loudest.
enum { VELOCITY_STEPS = 8 };

static double k_weight(double hertz) {
  double square = hertz * hertz, passed = square / (square + HIGHPASS_HERTZ * HIGHPASS_HERTZ);
  double above = square * square / pow(SHELF_HERTZ, 4);
  return passed * passed * (1 + SHELF_POWER * above) / (1 + above);
}

double rd_loudness_db(const rd_recording *note) {
  int length = rd_min(note->length, (int)(RD_LOUDNESS_SECONDS * note->rate));
  rd_frame frame = rd_decaying_frame(0, length, 1);
  const double *power = rd_frame_power(&frame, note, 0);
  double sum = 1e-300;
  for (int k = 1; k < frame.size / 2; k++) sum += power[k] * k_weight(k * note->rate / frame.size);
  return 10 * log10(sum / frame.size * length / (note->rate * note->channels));
}

typedef struct {
  double velocity, total_db;
  int takes;
} layer;

static void add_if_nearest(layer *nearest, double velocity, double loudness_db, double wanted) {
  if (!nearest->takes || fabs(velocity - wanted) < fabs(nearest->velocity - wanted))
    *nearest = (layer){.velocity = velocity};
  if (velocity != nearest->velocity) return;
  nearest->total_db += loudness_db;
  nearest->takes++;
}

// Of the recordings that share the key of the one at `first`.
static int end_of_key(const rd_keyboard *keyboard, int first) {
  int end = first;
  while (end < keyboard->count && keyboard->notes[end] == keyboard->notes[first]) end++;
  return end;
}

// Of the key whose recordings lie from `first` up to `end`, as it is played: a straight line in dB
// between its layers, and the square of the velocity beyond them.
static double played_db(const rd_keyboard *keyboard, int first, int end, double velocity) {
  layer softer = {0}, louder = {0};
  for (int i = first; i < end; i++) {
    add_if_nearest(keyboard->velocities[i] <= velocity ? &softer : &louder, keyboard->velocities[i],
                   keyboard->loudness_db[i], velocity);
  }
  layer near = softer.takes ? softer : louder;
  double near_db = near.total_db / near.takes;
  if (!softer.takes || !louder.takes) return near_db + 40 * log10(velocity / near.velocity);
  return near_db + (louder.total_db / louder.takes - near_db) * (velocity - softer.velocity) /
                       (louder.velocity - softer.velocity);
}

// Local linear regression, which follows a slope to the ends of the keyboard as a mean would not.
static double smooth_db(const rd_keyboard *keyboard, double note, double velocity) {
  double sum = 0, sum_x = 0, sum_y = 0, sum_xx = SLOPE_RIDGE, sum_xy = 0;
  for (int first = 0, end = 0; first < keyboard->count; first = end) {
    end = end_of_key(keyboard, first);
    double x = keyboard->notes[first] - note, y = played_db(keyboard, first, end, velocity);
    double weight = exp(-x * x / (2 * KEY_SPREAD * KEY_SPREAD));
    sum += weight;
    sum_x += weight * x;
    sum_y += weight * y;
    sum_xx += weight * x * x;
    sum_xy += weight * x * y;
  }
  return (sum_xx * sum_y - sum_x * sum_xy) / (sum * sum_xx - sum_x * sum_x);
}

// A key that lacks a layer of its neighbours strays from them between its own. Returns the middle
// of that range.
static double stray_db(const rd_keyboard *recorded, const rd_keyboard *even, int first, int end) {
  double softest = 1, loudest = 0, low = 0, high = 0;
  for (int i = first; i < end; i++) {
    softest = fmin(softest, even->velocities[i]);
    loudest = fmax(loudest, even->velocities[i]);
  }
  for (int step = 1; step < VELOCITY_STEPS; step++) {
    double velocity = softest + (loudest - softest) * step / VELOCITY_STEPS;
    double stray =
        played_db(even, first, end, velocity) - smooth_db(recorded, even->notes[first], velocity);
    low = fmin(low, stray);
    high = fmax(high, stray);
  }
  return (low + high) / 2;
}

double *rd_even_loudness_db(const rd_keyboard *keyboard) {
  double *levels = RD_NEW(double, keyboard->count);
  rd_keyboard even = *keyboard;
  even.loudness_db = levels;
  for (int first = 0, end = 0; first < keyboard->count; first = end) {
    end = end_of_key(keyboard, first);
    for (int i = first; i < end; i++)
      levels[i] = smooth_db(keyboard, keyboard->notes[i], keyboard->velocities[i]);
    double stray = stray_db(keyboard, &even, first, end);
    for (int i = first; i < end; i++) levels[i] -= stray;
  }
  return levels;
}
