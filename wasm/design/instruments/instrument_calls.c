// The steps of web/lib/design/instruments/.
#include "design/core/arena.h"
#include "design/core/core_calls.h"
#include "design/instruments/distance.h"
#include "design/instruments/loudness.h"
#include "design/instruments/zone.h"
#include "design/modes/sound/detector_calls.h"

static void put_modes(const rd_modes *modes, double rate) {
  double *frequencies = RD_NEW(double, modes->count), *t60s = RD_NEW(double, modes->count);
  rd_complex *residues = RD_NEW(rd_complex, modes->count);
  for (int k = 0; k < modes->count; k++) {
    frequencies[k] = cimag(modes->poles[k]) * rate / RD_TWO_PI;
    t60s[k] = RD_LN_1000 / (-creal(modes->poles[k]) * rate);
  }
  rd_open_record(NULL);
  rd_put_vector("frequencies", frequencies, modes->count);
  rd_put_vector("t60s", t60s, modes->count);
  rd_open_list("residues");
  for (int channel = 0; channel < modes->channels; channel++) {
    for (int k = 0; k < modes->count; k++)
      residues[k] = modes->amplitudes[k * modes->channels + channel];
    rd_put_complex_vector(NULL, residues, modes->count);
  }
  rd_close();
  rd_close();
}

static rd_modes read_modes(const rd_value *zone, double rate) {
  rd_modes modes = rd_modes_new(rd_get_count(zone, "t60s"), rd_get_count(zone, "residues"));
  const double *frequencies = rd_get_numbers(zone, "frequencies"),
               *t60s = rd_get_numbers(zone, "t60s");
  for (int k = 0; k < modes.count; k++) {
    modes.poles[k] = rd_cmplx(-RD_LN_1000 / t60s[k], RD_TWO_PI * frequencies[k]) / rate;
  }
  rd_complex *amplitudes = modes.amplitudes;
  RD_EACH (residues, rd_field(zone, "residues")) {
    const double *re = rd_get_numbers(residues, "re"), *im = rd_get_numbers(residues, "im");
    for (int k = 0; k < modes.count; k++) amplitudes[k * modes.channels] = rd_cmplx(re[k], im[k]);
    amplitudes++;
  }
  return modes;
}

RD_CALL(survey_zone) {
  rd_zone_survey survey = rd_survey_zone(rd_get_channels(args, "channels"),
                                         rd_get_number(args, "sampleRate"), rd_get_detectors(args));
  rd_open_record(NULL);
  rd_put_number("pitch", survey.pitch);
  rd_put_number("loudnessDb", survey.loudness_db);
  rd_close();
}

RD_CALL(even_loudness) {
  rd_keyboard keyboard = {.count = rd_get_count(args, "notes"),
                          .notes = rd_get_numbers(args, "notes"),
                          .velocities = rd_get_numbers(args, "velocities"),
                          .loudness_db = rd_get_numbers(args, "loudnessDb")};
  rd_put_vector(NULL, rd_even_loudness_db(&keyboard), keyboard.count);
}

RD_CALL(fit_zone) {
  double rate = rd_get_number(args, "sampleRate");
  rd_zone_options options = {.max_modes = rd_get_int(args, "maxModes"),
                             .detect = rd_get_detectors(args),
                             .loudness_db = rd_get_number_or(args, "loudnessDb", NAN)};
  rd_zone_fit fit = rd_fit_zone(rd_get_channels(args, "channels"), rate, &options);
  rd_open_record(NULL);
  rd_open_list("roundings");
  for (int i = 0; i < RD_ROUNDINGS; i++) put_modes(&fit.roundings[i], rate);
  rd_close();
  rd_put_number("onset", fit.onset);
  rd_put_number("pitch", fit.pitch);
  if (!isnan(options.loudness_db)) rd_put_number("gainDb", fit.gain_db);
  rd_put_warnings("warnings");
  rd_close();
}

RD_CALL(measure_zone) {
  double rate = rd_get_number(args, "sampleRate");
  rd_modes modes = read_modes(rd_field(args, "zone"), rate);
  rd_recording recorded = rd_recording_of(rd_get_channels(args, "channels"), rate);
  int bands;
  const double *spectrum = rd_zone_spectrum(&modes, rate, rd_get_number(args, "pitch"), &bands);
  rd_open_record(NULL);
  rd_put_vector("spectrumDb", spectrum, bands);
  rd_put_number("distance", rd_band_distance(&recorded, &modes));
  rd_close();
}
