#include "dsp/modal/peak_gain.h"

// The response is summed at the frequencies of this many modes: all, or the strongest of each run.
enum { PROBES = 64 };

static f32x4 angles_of(const rd_pole_group *poles) {
  return rd_pole_bins(poles) * (float)(RD_TWO_PI / RD_GRID_SIZE);
}

static c32x4 residues_of(const rd_mode_states *set, int channel, int group) {
  const rd_modal_model *model = set->model;
  return rd_cscale4(model->outputs[channel].gains[group],
                    model->inputs[group] * rd_below_nyquist(&set->poles[group]));
}

// A mode is half its residue over 1 - exp(-s), and the mirror image of that. Wherever the quotient
// is large, it is nearly 1 / s + 1 / 2.
static float gain_at(const rd_mode_states *set, int channel, float angle) {
  c32x4 sum = {0};
  for (int group = 0; group < set->tuned; group++) {
    c32x4 residues = residues_of(set, channel, group);
    f32x4 damping = set->poles[group].damping, angles = angles_of(&set->poles[group]);
    for (int side = 0; side < 2; side++, angles = -angles, residues.im = -residues.im) {
      f32x4 off = angles - angle, inverse = 1 / (damping * damping + off * off);
      sum = rd_cadd4(sum, rd_cmul4(residues, (c32x4){damping * inverse + 0.5F, off * inverse}));
    }
  }
  double re = rd_sum4(sum.re), im = rd_sum4(sum.im);
  return (float)sqrt(re * re + im * im) / 2;
}

float rd_peak_gain(const rd_mode_states *set) {
  int count = set->model->count, run = (count + PROBES - 1) / PROBES;
  float peak = 0;
  for (int channel = 0; channel < set->model->channels; channel++) {
    float strongest = 0, angle = 0;
    for (int i = 0; i < count; i++) {
      const rd_pole_group *poles = &set->poles[i / 4];
      c32x4 residues = residues_of(set, channel, i / 4);
      float alone = ((rd_abs4(residues.re) + rd_abs4(residues.im)) / poles->damping)[i % 4];
      if (alone > strongest) strongest = alone, angle = angles_of(poles)[i % 4];
      if ((i + 1) % run != 0 && i + 1 < count) continue;
      float gain = gain_at(set, channel, angle);
      if (gain > peak) peak = gain;
      strongest = 0;
    }
  }
  return peak;
}
