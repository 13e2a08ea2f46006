#include "design/modes/fit_modes.h"
#include "design/core/arena.h"
#include "design/linalg/vector.h"
#include "design/signal/spectrum.h"

static const double QUIETEST_PEAK = 1e-30;
// An attack holds the residual until this little of it is left, within these seconds. The shortest
// has room for a click and its fade; past the longest, what is left rings, and belongs in modes.
static const double ATTACK_FLOOR_DB = -20;
static const double SHORTEST_ATTACK = 0.005, LONGEST_ATTACK = 0.1;

void rd_require_sound(rd_channels sound) {
  for (int channel = 0; channel < sound.count; channel++) {
    const double *samples = sound.samples[channel];
    for (int n = 1; n < sound.length; n++) {
      if (fabs(samples[n] - samples[0]) > QUIETEST_PEAK) return;
    }
  }
  rd_fail(RD_INVALID_ARGUMENT, "samples must hold a sound, but are silent: all are within %g of %g",
          QUIETEST_PEAK, sound.samples[0][0]);
}

// The attack is one signal for all channels: the mean of their residuals.
static rd_excitation_spec attack_of(const rd_recording *residual, const rd_analysis *analysis,
                                    rd_excitation_form form) {
  double rate = residual->rate;
  int count = rd_min(analysis->end - analysis->onset, (int)(2 * LONGEST_ATTACK * rate));
  double *mean = RD_NEW(double, count);
  for (int channel = 0; channel < residual->channels; channel++) {
    rd_add_scaled(mean, 1.0 / residual->channels, rd_channel(residual, channel) + analysis->onset,
                  count);
  }
  int length = (int)rd_clamp(2 * rd_decay_length(mean, count, ATTACK_FLOOR_DB),
                             SHORTEST_ATTACK * rate, LONGEST_ATTACK * rate);
  length = rd_max(1, rd_min(length, count - 1));
  return rd_excitation_of(rd_shorten(mean, count, length, RD_HALF_HANN), length, rate, form);
}

rd_strike_fit rd_fit_strike(rd_channels sound, double sample_rate,
                            const rd_analysis_options *options, rd_excitation_form attack) {
  rd_require_sound(sound);
  rd_recording recording = rd_recording_of(sound, sample_rate);
  double peak = rd_normalize_peak(recording.samples, sound.count * sound.length);
  rd_analysis analysis = rd_analyse(&recording, options);
  rd_strike_fit fit = {.modes = analysis.modes,
                       .onset = analysis.onset,
                       .metric = analysis.metric,
                       .residual = rd_recording_of(sound, sample_rate)};
  rd_scale((double *)fit.modes.amplitudes, peak, 2 * fit.modes.count * sound.count);

  double energy = rd_energy_between(&fit.residual, 0, sound.length);
  for (int channel = 0; channel < sound.count; channel++) {
    rd_add_modes(&fit.modes, channel, -1, rd_channel(&fit.residual, channel) + fit.onset,
                 sound.length - fit.onset);
  }
  fit.error_db = 10 * log10(rd_energy_between(&fit.residual, 0, sound.length) / energy);
  if (attack != RD_NO_EXCITATION) fit.attack = attack_of(&fit.residual, &analysis, attack);
  return fit;
}
