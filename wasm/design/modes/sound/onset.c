#include "design/core/arena.h"
#include "design/linalg/vector.h"
#include "design/modes/sound/strike.h"

enum { EARLY_SAMPLES = 64 };
static const double LEAST_JUMP = 2;
static const double LONGEST_LAG = 0.1; // seconds

// Two tests. A sound that starts at once is its modes run backwards, for as long as those match.
// One that swells is worth taking in while its samples outweigh the error that follows the onset.
int rd_onset_lead(const rd_recording *before, const rd_modes *modes, const rd_recording *residual) {
  int length = before->length;
  int early = rd_min(residual->length, EARLY_SAMPLES);
  double error = rd_energy_between(residual, 0, early) / early;
  double noise =
      rd_energy_between(residual, residual->length / 2, residual->length) * 2 / residual->length;
  double threshold = fmax(error, 16 * noise);

  rd_modes backwards = *modes;
  backwards.poles = RD_COPY(rd_complex, modes->poles, modes->count);
  rd_scale((double *)backwards.poles, -1, 2 * modes->count);
  double *match = RD_NEW(double, length + 1);
  for (int channel = 0; channel < before->channels; channel++) {
    double *model = RD_NEW(double, length + 1);
    rd_add_modes(&backwards, channel, 1, model, length + 1);
    for (int lead = 1; lead <= length; lead++) {
      match[lead] += model[lead] * (2 * rd_channel(before, channel)[length - lead] - model[lead]);
    }
  }
  int exact = 0;
  int soft = 0;
  double exact_gain = 0, best_exact = 0;
  double soft_gain = 0, best_soft = 0;
  for (int lead = 1; lead <= length; lead++) {
    exact_gain += match[lead];
    soft_gain += rd_energy_between(before, length - lead, length - lead + 1) - threshold;
    if (exact_gain > best_exact) best_exact = exact_gain, exact = lead;
    if (soft_gain > best_soft) best_soft = soft_gain, soft = lead;
  }
  if (best_soft > best_exact) return soft;
  // Sines start with a sample of zero, which gains nothing but belongs to them.
  return exact + (exact < length && match[exact + 1] > -4 * noise - 1e-8);
}

int rd_onset_lag(const rd_recording *sound, const rd_recording *residual) {
  double budget = rd_energy_between(residual, 0, residual->length);
  double loudest = 0;
  double sharpest = LEAST_JUMP;
  int lag = 0;
  for (int n = 0; n < rd_min(sound->length / 4, LONGEST_LAG * sound->rate) && budget > 0; n++) {
    double jump = rd_peak_between(sound, n, rd_min(n + EARLY_SAMPLES, sound->length)) / loudest;
    if (n > EARLY_SAMPLES && jump >= sharpest) {
      sharpest = jump;
      lag = n;
    }
    loudest = fmax(loudest, rd_peak_between(sound, n, n + 1));
    budget -= rd_energy_between(sound, n, n + 1);
  }
  return lag;
}
