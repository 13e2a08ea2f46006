// Most sounds are heard at the fundamental of their harmonic series, sounding or not. Bells and
// drums are known by the ratios of their partials (Fletcher and Rossing, The Physics of Musical
// Instruments), and whatever has neither is heard at its lowest strong partial.
#include "design/instruments/pitch.h"

#include "design/instruments/tuning.h"
#include "design/linalg/vector.h"
#include "design/strings/peaks.h"

enum { MOST_RATIOS = 9 };

typedef struct {
  double ratios[MOST_RATIOS]; // to the pitch; the first is the surest to be there
  double tuned;               // the ratio that it is tuned by
  int needed;                 // of the first ratios
} shape;

static const shape SHAPES[] = {
    // A tubular bell, a church bell, a kettledrum and a plain bar.
    {.ratios = {2.945, 4.02, 1.23, 2, 0.635, 5.25, 6.6, 8.1, 9.7}, .tuned = 2, .needed = 3},
    {.ratios = {2, 1.19, 0.5, 1, 3, 4.1}, .tuned = 2, .needed = 3},
    {.ratios = {1, 1.5, 1.98, 2.44, 2.9, 3.35}, .tuned = 1, .needed = 4},
    {.ratios = {1, 2.756, 5.404, 8.933}, .tuned = 1, .needed = 2},
};
// No two makers' are quite alike.
static const double SHAPE_TOLERANCE = 0.03;

// A shape has few partials, so it wins with this share of the weight of the best series, where that
// has no fundamental. Otherwise it needs as much.
static const double SHAPE_SHARE = 0.8;
static const double SERIES_TOLERANCE = 0.015;
// A series of fewer partials may be chance. A partial is strong with this share of the power of the
// strongest, both at first and later.
enum { FEWEST_PARTIALS = 3 };
static const double STRONG_SHARE = 0.02;

typedef struct {
  double pitch, weight;
  double tuned; // as in a shape; 0 for a harmonic series
} guess;

// The weightiest, or else one of no weight at `frequency`.
static rd_peak peak_near(const rd_harmonic_search *search, double frequency) {
  rd_peak best = {.frequency = frequency};
  for (const rd_peak *peak = search->peaks; peak < search->peaks + search->count; peak++) {
    if (fabs(peak->frequency - frequency) < SHAPE_TOLERANCE * frequency &&
        peak->weight > best.weight)
      best = *peak;
  }
  return best;
}

// A pan, in which other notes ring faintly along, can have all the partials of a bell. But only its
// harmonics have this share of the power of the strongest.
static const double LOUD_SHARE = 0.1;

static bool is_harmonic(const rd_harmonic_search *search, const shape *form, double pitch) {
  for (int i = 0; i < MOST_RATIOS; i++) {
    double ratio = form->ratios[i];
    if (ratio != round(ratio) && peak_near(search, ratio * pitch).power > LOUD_SHARE) return false;
  }
  return true;
}

static guess best_shape(const rd_harmonic_search *search) {
  // Fainter peaks lie everywhere.
  double least = rd_weight_of(0.01);
  guess best = {0};
  for (const shape *form = SHAPES; form < SHAPES + RD_LENGTH_OF(SHAPES); form++) {
    for (const rd_peak *peak = search->peaks; peak < search->peaks + search->count; peak++) {
      if (peak->weight < least) continue;
      guess tried = {.pitch = peak->frequency / form->ratios[0], .weight = peak->weight};
      for (int i = 1; i < MOST_RATIOS && form->ratios[i] > 0; i++) {
        double weight = peak_near(search, form->ratios[i] * tried.pitch).weight;
        tried.weight += i < form->needed && weight < least ? -INFINITY : weight;
      }
      if (tried.weight <= best.weight) continue;
      best = tried;
      best.pitch = peak_near(search, form->tuned * tried.pitch).frequency / form->tuned;
      best.tuned = is_harmonic(search, form, tried.pitch) ? 0 : form->tuned;
    }
  }
  return best;
}

static double lowest_strong_partial(const rd_harmonic_search *search) {
  double power = 0, lasting = 0;
  const rd_peak *end = search->peaks + search->count;
  for (const rd_peak *peak = search->peaks; peak < end; peak++) {
    power = fmax(power, peak->trust * peak->power);
    lasting = fmax(lasting, peak->trust * peak->lasting);
  }
  for (const rd_peak *peak = search->peaks; peak < end; peak++) {
    if (peak->frequency > search->lowest && peak->trust * peak->power > STRONG_SHARE * power &&
        peak->trust * peak->lasting > STRONG_SHARE * lasting)
      return peak->frequency;
  }
  return 0;
}

static guess best_guess(const rd_recording *note) {
  rd_harmonic_search search = {.lowest = RD_LOWEST_PITCH,
                               .highest = RD_HIGHEST_PITCH * note->rate,
                               .tolerance = SERIES_TOLERANCE};
  rd_find_peaks(note, &search);
  rd_harmonics series = rd_find_harmonics(&search);
  double weight = 0;
  for (int n = 1; n <= RD_MAX_PARTIALS; n++)
    weight += series.partials[n] ? series.partials[n]->weight : 0;
  guess shaped = best_shape(&search);
  const rd_peak *fundamental = series.partials[1];
  if (shaped.weight > (fundamental ? 1 : SHAPE_SHARE) * weight) return shaped;
  if (rd_partial_count(&series) >= FEWEST_PARTIALS) {
    rd_fit_harmonics(&series);
    return (guess){.pitch = series.frequency};
  }
  double lowest = lowest_strong_partial(&search);
  return (guess){.pitch = lowest > 0 || !fundamental ? lowest : fundamental->frequency, .tuned = 1};
}

double rd_pitch_of(const rd_recording *note) {
  rd_recording loudest = *note;
  loudest.channels = 1;
  for (int channel = 1; channel < note->channels; channel++) {
    double *samples = rd_channel(note, channel);
    if (rd_length(samples, note->length) > rd_length(loudest.samples, note->length))
      loudest.samples = samples;
  }
  guess heard = best_guess(&loudest);
  if (!(heard.pitch > 0)) return 0;
  return heard.tuned ? rd_tuning_of_partial(note, heard.tuned * heard.pitch) / heard.tuned
                     : rd_tuning_of_series(note, heard.pitch);
}
