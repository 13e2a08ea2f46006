// No one peak can be trusted with the tuning of a string. Its body pulls a partial aside by 20
// cents or more, and rings beside it, and the strings of one piano key part by as much. So the low
// partials have a say together, each from the middle of its power.
#include "design/instruments/tuning.h"

#include "design/modes/sound/bands.h"

// The pitch of a pluck has settled well within this time.
static const double HEARD_SECONDS = 1;
static const double QUARTER_TONE = 0.03;
// The ear takes the pitch from the partials that it resolves. Higher ones are stretched too.
enum { RESOLVED_PARTIALS = 6 };
// In Hz. From here up it takes it from the fundamental alone.
static const double HIGH_PITCH = 1400;
// A bar or a pan has two or three partials that were tuned one by one, and goes by the lowest. A
// string has this many of its first twelve within 45 dB of the strongest.
enum { COUNTED_PARTIALS = 12, STRING_PARTIALS = 7 };
static const double COUNTED_SHARE = 3e-5;
// A fundamental that is 20 dB under the strongest partial can still be tuned by.
static const double HEARD_SHARE = 0.01;

typedef struct {
  const double *power;
  int bins;
  double hertz; // between bins
} spectrum;

typedef struct {
  double frequency;
  double power; // at its peak
} partial;

static spectrum spectrum_of(const rd_recording *note) {
  int length = rd_min(note->length, (int)(HEARD_SECONDS * note->rate));
  rd_frame frame = rd_decaying_frame(0, length, 2);
  for (int n = 0; n < length; n++) frame.window[n] = 1 - cos(RD_TWO_PI * (n + 0.5) / length);
  return (spectrum){.power = rd_frame_power(&frame, note, 0),
                    .bins = frame.size / 2,
                    .hertz = note->rate / frame.size};
}

// Bins count by the square of their power, so that noise and skirts do not pull.
static partial partial_near(const spectrum *heard, double frequency) {
  double centre = frequency / heard->hertz, reach = fmax(QUARTER_TONE * centre, 4);
  double power = 0, weight = 1e-300, offset = 0;
  for (int k = (int)ceil(fmax(centre - reach, 1)); k <= fmin(centre + reach, heard->bins); k++) {
    double square = heard->power[k] * heard->power[k];
    power = fmax(power, heard->power[k]);
    weight += square;
    offset += square * (k - centre);
  }
  return (partial){.frequency = frequency + heard->hertz * offset / weight, .power = power};
}

double rd_tuning_of_partial(const rd_recording *note, double frequency) {
  spectrum heard = spectrum_of(note);
  return partial_near(&heard, frequency).frequency;
}

double rd_tuning_of_series(const rd_recording *note, double fundamental) {
  spectrum heard = spectrum_of(note);
  partial partials[COUNTED_PARTIALS + 1];
  double strongest = 0;
  for (int n = 1; n <= COUNTED_PARTIALS; n++) {
    partials[n] = partial_near(&heard, n * fundamental);
    strongest = fmax(strongest, partials[n].power);
  }
  int count = 0;
  for (int n = 1; n <= COUNTED_PARTIALS; n++)
    count += partials[n].power > COUNTED_SHARE * strongest;
  bool goes_by_lowest = count < STRING_PARTIALS || fundamental > HIGH_PITCH;
  if (goes_by_lowest && partials[1].power >= HEARD_SHARE * strongest) return partials[1].frequency;

  double frequencies = 0, numbers = 0;
  for (int n = 1; n <= RESOLVED_PARTIALS; n++) {
    frequencies += partials[n].power * partials[n].frequency;
    numbers += partials[n].power * n;
  }
  return frequencies / numbers;
}
