#include "design/instruments/zone.h"

#include "common/model_limits.h"
#include "design/core/arena.h"
#include "design/instruments/loudness.h"
#include "design/instruments/pitch.h"
#include "design/linalg/vector.h"
#include "design/modes/sound/bands.h"
#include "design/modes/sound/strike.h"
#include "design/signal/spectrum.h"

// Poles go on a grid before the amplitudes are solved, which then make up for most of that. A t60
// has this many steps an octave, and a frequency so many in the reciprocal of the t60's octave: an
// eighth of the mode's bandwidth at most. Both are powers of two, which a packed file makes use of.
static const double T60_STEPS = 16, FREQUENCY_STEPS = 8;
static const double FINEST_STEPS = 64; // of both, in a packed file
// The spectrum ends where hearing does, and has this range.
static const double HIGHEST_HERTZ = 20000, SPECTRUM_RANGE = 1e-7;

static rd_complex on_grid(rd_complex pole, double rate, bool has_bytes_to_spare) {
  double t60_steps = has_bytes_to_spare ? FINEST_STEPS : T60_STEPS;
  double octaves = round(t60_steps * log2(RD_LN_1000 / (-creal(pole) * rate))) / t60_steps;
  double step = exp2(-floor(octaves)) / (has_bytes_to_spare ? FINEST_STEPS : FREQUENCY_STEPS);
  double frequency =
      step * fmin(round(cimag(pole) * rate / RD_TWO_PI / step), ceil(rate / 2 / step) - 1);
  return rd_cmplx(-RD_LN_1000 / exp2(octaves), RD_TWO_PI * frequency) / rate;
}

// A copy with a peak of 1. Writes the peak that it had.
static rd_recording normalized(rd_channels sound, double rate, double *peak) {
  rd_recording recording = rd_recording_of(sound, rate);
  *peak = rd_normalize_peak(recording.samples, sound.count * sound.length);
  return recording;
}

static rd_recording note_of(const rd_modes *modes, double rate, double seconds) {
  rd_recording note = {.channels = modes->channels, .length = (int)(seconds * rate), .rate = rate};
  note.samples = RD_NEW(double, note.channels *note.length);
  for (int channel = 0; channel < note.channels; channel++) {
    rd_add_modes(modes, channel, 1, rd_channel(&note, channel), note.length);
  }
  return note;
}

rd_zone_fit rd_fit_zone(rd_channels sound, double sample_rate, const rd_zone_options *options) {
  rd_analysis_options analysis = {.max_modes = options->max_modes,
                                  .is_lavish = true,
                                  .detect = options->detect,
                                  .round_pole = on_grid};
  rd_strike_fit fit = rd_fit_strike(sound, sample_rate, &analysis, RD_NO_EXCITATION);
  double peak;
  rd_recording whole = normalized(sound, sample_rate, &peak);
  rd_recording note = rd_excerpt(&whole, fit.onset, whole.length);
  rd_zone_fit zone = {.onset = fit.onset, .pitch = rd_pitch_of(&note)};
  // Once they are rounded, only a gain of a power of two would keep the amplitudes short.
  if (!isnan(options->loudness_db)) {
    rd_recording start = note_of(&fit.modes, sample_rate, RD_LOUDNESS_SECONDS);
    zone.gain_db = options->loudness_db - rd_loudness_db(&start);
    rd_scale((double *)fit.modes.amplitudes, pow(10, zone.gain_db / 20),
             2 * fit.modes.count * sound.count);
  }
  rd_round_amplitudes(&fit.modes, &fit.metric, zone.roundings);
  return zone;
}

rd_zone_survey rd_survey_zone(rd_channels sound, double sample_rate, rd_detectors detect) {
  rd_require_sound(sound);
  double peak;
  rd_recording whole = normalized(sound, sample_rate, &peak);
  rd_strike_span strike = rd_find_strike(&whole, detect);
  rd_recording note = rd_excerpt(&whole, rd_faint_start(&whole, &strike), whole.length);
  return (rd_zone_survey){.pitch = rd_pitch_of(&note),
                          .loudness_db = rd_loudness_db(&note) + 20 * log10(peak)};
}

double *rd_zone_spectrum(const rd_modes *modes, double sample_rate, double pitch, int *count) {
  double decay = 1 / (RD_SPECTRUM_SECONDS * sample_rate);
  rd_recording note = note_of(modes, sample_rate, 4 * RD_SPECTRUM_SECONDS);
  rd_frame frame = rd_decaying_frame(decay, note.length, 1);
  const double *power = rd_frame_power(&frame, &note, 0);
  double top =
      RD_PITCH_BAND + RD_BANDS_AN_OCTAVE * log2(fmin(HIGHEST_HERTZ, sample_rate / 2) / pitch);
  int last = (int)rd_clamp(top, 1, RD_MAX_ZONE_BANDS - 1);
  double *levels = RD_NEW(double, last + 2);
  for (int k = 1; k < frame.size / 2; k++) {
    double octaves = log2(k * sample_rate / frame.size / pitch);
    double place = rd_clamp(RD_PITCH_BAND + RD_BANDS_AN_OCTAVE * octaves, 0, last);
    int band = (int)place;
    levels[band] += power[k] * (band + 1 - place);
    levels[band + 1] += power[k] * (place - band);
  }
  double faintest = SPECTRUM_RANGE * rd_largest(levels, last + 1) + 1e-60;
  for (int band = 0; band <= last; band++) {
    levels[band] = 10 * log10((levels[band] + faintest) * 2 / (frame.size * note.channels));
  }
  *count = last + 1;
  return levels;
}
