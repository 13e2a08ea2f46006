#include <string.h>

#include "design/filters/excitation.h"
#include "design/filters/spectrum.h"
#include "design/linalg/vector.h"
#include "design/modes/analysis.h"

static const double QUIETEST_PEAK = 1e-30;
// An attack holds the residual until this little of it is left, within these seconds.
static const double ATTACK_FLOOR_DB = -20;
static const double SHORTEST_ATTACK = 0.005, LONGEST_ATTACK = 0.1;

static rd_recording read_recording(const rd_value *args) {
  const rd_value *channels = rd_field(args, "channels");
  rd_recording recording = {rd_count(channels), rd_count(rd_first(channels)),
                            rd_get_number(args, "sampleRate"), NULL};
  recording.samples = RD_NEW(double, recording.channels *recording.length);
  bool varies = false;
  int channel = 0;
  RD_EACH (item, channels) {
    const double *samples = rd_numbers(item);
    for (int n = 1; n < recording.length && !varies; n++)
      varies = fabs(samples[n] - samples[0]) > QUIETEST_PEAK;
    memcpy(rd_channel(&recording, channel++), samples, recording.length * sizeof(double));
  }
  if (!varies) {
    rd_fail(RD_INVALID_ARGUMENT,
            "samples must hold a sound, but are silent: all are within %g of %g", QUIETEST_PEAK,
            recording.samples[0]);
  }
  return recording;
}

static rd_estimator *estimator_of(const rd_value *args) {
  static const struct {
    const char *name;
    rd_estimator *estimator;
  } METHODS[] = {
      {"peak-width", rd_poles_by_width},
      {"equation-error", rd_poles_by_equation_error},
      {"decay-relief", rd_poles_by_relief},
      {"late-response", rd_poles_by_late_response},
      {"linear-prediction", rd_poles_by_prediction},
      {"prony", rd_poles_by_prony},
      {"matrix-pencil", rd_poles_by_pencil},
  };
  for (size_t i = 0; i < sizeof METHODS / sizeof *METHODS; i++) {
    if (rd_get_is(args, "method", METHODS[i].name)) return METHODS[i].estimator;
  }
  return NULL;
}

// A mode has the amplitude and the phase of its loudest channel.
static void put_mode(rd_complex pole, const rd_complex *amplitudes, int channels, double rate) {
  rd_complex loudest = 0;
  for (int channel = 0; channel < channels; channel++) {
    if (rd_norm(amplitudes[channel]) > rd_norm(loudest)) loudest = amplitudes[channel];
  }
  rd_open_record(NULL);
  rd_put_number("frequency", cimag(pole) * rate / RD_TWO_PI);
  rd_put_number("t60", RD_LN_1000 / (-creal(pole) * rate));
  rd_put_number("amplitude", cabs(loudest));
  rd_put_number("phase", carg(loudest) + 0); // JSON has no negative zero
  if (channels > 1) {
    double *gains = RD_NEW(double, channels);
    double *phases = RD_NEW(double, channels);
    for (int channel = 0; channel < channels; channel++) {
      gains[channel] = cabs(amplitudes[channel]) / (cabs(loudest) + 1e-300);
      phases[channel] = carg(rd_cmul(amplitudes[channel], conj(loudest))) + 0;
    }
    rd_put_array("gains", gains, channels);
    rd_put_array("phases", phases, channels);
  }
  rd_close();
}

// The attack is one signal for all channels: the mean of their residuals.
static void put_attack(const rd_recording *residual, const rd_analysis *analysis, bool is_table) {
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
  const double *attack = rd_shorten(mean, count, length, RD_HALF_HANN);
  if (is_table) {
    rd_put_table("attack", attack, length, rate);
  } else {
    rd_noise_burst burst = rd_fit_noise(attack, length, rate, RD_COLOUR_ORDER);
    rd_put_noise("attack", &burst);
  }
}

RD_CALL(fit_modes) {
  rd_recording recording = read_recording(args);
  int channels = recording.channels;
  int total = channels * recording.length;
  double peak = rd_normalize_peak(recording.samples, total);
  rd_analysis_options options = {rd_get_int(args, "maxModes"), rd_get_is(args, "weighting", "flat"),
                                 estimator_of(args)};
  rd_analysis analysis = rd_analyse(&recording, &options);
  const rd_modes *modes = &analysis.modes;
  rd_scale((double *)modes->amplitudes, peak, 2 * modes->count * channels);

  rd_recording residual = read_recording(args);
  double energy = rd_energy_between(&residual, 0, residual.length);
  for (int channel = 0; channel < channels; channel++) {
    rd_add_modes(modes, channel, -1, rd_channel(&residual, channel) + analysis.onset,
                 residual.length - analysis.onset);
  }

  rd_open_record(NULL);
  rd_open_record("model");
  rd_put_text("kind", "modal");
  rd_put_number("sampleRate", recording.rate);
  rd_open_list("modes");
  for (int k = 0; k < modes->count; k++) {
    put_mode(modes->poles[k], modes->amplitudes + k * channels, channels, recording.rate);
  }
  rd_close();
  if (!rd_get_is(args, "attack", "none"))
    put_attack(&residual, &analysis, rd_get_is(args, "attack", "table"));
  rd_close();
  rd_put_number("onset", analysis.onset);
  rd_open_list("residual");
  for (int channel = 0; channel < channels; channel++) {
    rd_put_vector(NULL, rd_channel(&residual, channel), residual.length);
  }
  rd_close();
  rd_put_number("errorDb", 10 * log10(rd_energy_between(&residual, 0, residual.length) / energy));
  rd_put_warnings("warnings");
  rd_close();
  rd_progress(1);
}
