// A tilt keeps the energy, unless that would raise the peak by much. It does where it favours short
// modes, or parts modes that cancelled, and only the waveform itself shows the second.
#include "dsp/modal/modes/tilt.h"

#include "dsp/blocks/exp4.h"

// The waveform is probed at the strike and then ever more sparsely, up to 70 ms. The probes can
// miss a peak by some 3 dB, so the rise that they may show is 2 dB.
enum { PROBES = 64 };
#define FIRST_PROBE_SECONDS 2e-5
#define PROBE_SPACING 1.14F
#define LARGEST_RISE 1.25F

enum { FLAT_STEP = RD_TILT_STEPS / 2, STEPS_A_UNIT = 2 };

f32x4 rd_tilt(const rd_modal_model *model, int group, float brightness) {
  return rd_exp4(brightness * model->log_frequencies[group]);
}

static void measure_peaks(rd_modal_model *model) {
  f32x4 sums[PROBES][RD_TILT_STEPS] = {0};
  for (int group = 0; group < model->groups; group++) {
    f32x4 tilts[RD_TILT_STEPS], turns = rd_min4(rd_model_turns(model, group), 1);
    for (int step = 0; step < RD_TILT_STEPS; step++) {
      tilts[step] = rd_tilt(model, group, (float)(step - FLAT_STEP) / STEPS_A_UNIT);
    }
    float frames = 0;
    for (int probe = 0; probe < PROBES; probe++) {
      c32x4 turned = rd_cmul4(model->outputs[0].residues[group], rd_turns4(turns * frames));
      f32x4 values = turned.re * rd_exp4(-frames * model->dampings[group]);
      for (int step = 0; step < RD_TILT_STEPS; step++) sums[probe][step] += values * tilts[step];
      frames = probe ? frames * PROBE_SPACING : (float)(FIRST_PROBE_SECONDS * model->sample_rate);
    }
  }
  for (int step = 0; step < RD_TILT_STEPS; step++) {
    float peak = 1e-30F;
    for (int probe = 0; probe < PROBES; probe++) {
      float size = fabsf(rd_sum4(sums[probe][step]));
      if (size > peak) peak = size;
    }
    model->tilted_peaks[step] = peak;
  }
}

static float largest_scale(rd_modal_model *model, float brightness) {
  const float *peaks = model->tilted_peaks;
  if (peaks[FLAT_STEP] == 0) measure_peaks(model);
  float place = FLAT_STEP + STEPS_A_UNIT * brightness;
  int step = rd_min((int)place, RD_TILT_STEPS - 2);
  float peak = peaks[step] + (place - (float)step) * (peaks[step + 1] - peaks[step]);
  return LARGEST_RISE * peaks[FLAT_STEP] / peak;
}

float rd_tilt_scale(rd_modal_model *model, float brightness, bool limits_peak) {
  if (brightness == 0) return 1;
  f32x4 energy = 0;
  for (int group = 0; group < model->groups; group++) {
    f32x4 tilt = rd_tilt(model, group, brightness);
    energy += model->energies[group] * tilt * tilt;
  }
  float scale = rd_sum4(energy) > 0 ? 1 / sqrtf(rd_sum4(energy)) : 1;
  float largest = limits_peak ? largest_scale(model, brightness) : INFINITY;
  return scale < largest ? scale : largest;
}

void rd_model_set_brightness(rd_modal_model *model, float brightness) {
  if (brightness == model->brightness) return;
  model->brightness = brightness;
  model->glide = RD_GLIDE_BLOCKS;
  float scale = rd_tilt_scale(model, brightness, true);
  for (int group = 0; group < model->groups; group++) {
    model->tilts[group] = scale * rd_tilt(model, group, brightness);
  }
}
