#include "dsp/voices/resonance.h"

#include <string.h>

enum { HOP = RD_LONGEST_GRID, GROUPS = RD_KEYS * RD_STRING_GROUPS };

// A partial that is driven at its own frequency grows by half this share of its drive a second. A
// staccato note then leaves the octave below singing some 20 dB down.
#define COUPLING 0.8F
// 70 dB under the resonance at its loudest, and so 90 under the notes.
#define FLOOR 3e-4F
#define FAINTEST_STATE 1e-12F
// A gain follows by this share a frame, and a silenced hop falls by it.
#define GAIN_PACE (1.0F / RD_BLOCK)
#define SILENCING_PACE (1.0F / 32)

// The mean of the mix's last hop. Returns whether it has any sound.
static bool take_input(const rd_mix *mix, float input[HOP]) {
  memset(input, 0, HOP * sizeof(float));
  for (int channel = 0; channel < mix->channels; channel++)
    rd_add_scaled_frames(input, mix->ahead[channel], 1 / (float)mix->channels, HOP);
  i32x4 heard = 0;
  for (int n = 0; n < HOP; n += 4) heard |= rd_abs4(rd_load4(input + n)) > FAINTEST_STATE;
  return rd_any4(heard);
}

// The strings that ring or are driven, side by side.
typedef struct {
  int groups, keys[RD_KEYS];
  rd_pole_group poles[GROUPS];
  c32x4 states[GROUPS], added[GROUPS], ones[GROUPS];
  f32x4 drives[GROUPS];
} free_strings;

static void add_string(free_strings *bank, const rd_resonance *resonance, int key,
                       const rd_modal_model *partials, rd_resonating_string string, float decay) {
  rd_tuning tuning = {
      .ratio = rd_ratio_of(string.semitones), .decay = decay, .damper = string.damper};
  int first = key * RD_STRING_GROUPS;
  rd_pole_group *poles = bank->poles + bank->groups;
  rd_tune_poles(poles, partials, first, RD_STRING_GROUPS, &tuning, HOP);
  bank->keys[bank->groups / RD_STRING_GROUPS] = key;
  for (int i = 0; i < RD_STRING_GROUPS; i++, bank->groups++) {
    // What dies too fast for the grid is past singing, and only has to fade.
    i32x4 sings = poles[i].damping < RD_GRID_MAX_DAMPING;
    poles[i].damping = rd_min4(poles[i].damping, RD_GRID_MAX_DAMPING);
    if (rd_any4(~sings)) rd_pole_powers(poles + i, 1, RD_BLOCK / 2.0F, &poles[i].half_step, 0);
    float drive = string.drive * COUPLING / (float)partials->sample_rate;
    bank->drives[bank->groups] = rd_select4(sings, drive * partials->inputs[first + i], 0);
    bank->states[bank->groups] = resonance->states[key][i];
    bank->added[bank->groups] = (c32x4){0};
    bank->ones[bank->groups] = (c32x4){1, 0};
  }
}

static void advance(rd_resonance *resonance, const free_strings *bank) {
  f32x4 largest = resonance->peak;
  float floor = FLOOR * resonance->peak + FAINTEST_STATE;
  memset(resonance->rings, 0, sizeof resonance->rings);
  for (int group = 0; group < bank->groups; group++) {
    int key = bank->keys[group / RD_STRING_GROUPS];
    c32x4 half_step = bank->poles[group].half_step;
    c32x4 state =
        rd_cmul4(rd_cadd4(bank->states[group], bank->added[group]), rd_cmul4(half_step, half_step));
    // A partial that is driven may be on its way up.
    state = rd_above_floor(state, rd_any4(bank->drives[group] > 0) ? FAINTEST_STATE : floor);
    resonance->states[key][group % RD_STRING_GROUPS] = state;
    resonance->rings[key] |= !rd_is_silent4(state);
    largest = rd_max4(largest, rd_abs4(state.re));
  }
  resonance->peak = rd_largest4(largest);
}

void rd_resonance_begin_hop(rd_resonance *resonance, const rd_mix *mix,
                            const rd_modal_model *partials,
                            const rd_resonating_string strings[RD_KEYS], float decay) {
  bool is_driven = false;
  for (int key = 0; key < RD_KEYS; key++) is_driven |= strings[key].drive > 0;
  float input[HOP];
  is_driven = is_driven && !resonance->was_silenced && take_input(mix, input);
  resonance->was_silenced = false;

  free_strings bank;
  bank.groups = 0;
  for (int key = 0; key < RD_KEYS; key++) {
    rd_resonating_string string = strings[key];
    if (!is_driven) string.drive = 0;
    if (string.drive > 0 || resonance->rings[key])
      add_string(&bank, resonance, key, partials, string, decay);
  }
  resonance->sounds = bank.groups > 0;
  if (!resonance->sounds) {
    resonance->peak = 0;
    return;
  }

  rd_grid *grid = mix->sums->longest[0];
  rd_grid_spread(grid, bank.poles, bank.states, bank.ones, bank.groups, 0);
  rd_grid_take(grid, resonance->sound);
  if (is_driven) {
    rd_grid_gather(grid, input, bank.poles, bank.drives, bank.added, bank.groups, 0);
    rd_grid_spread(grid, bank.poles, bank.added, bank.ones, bank.groups, 0);
    float *added = input;
    rd_grid_take(grid, added);
    f32x4 rise = (f32x4){0, 1, 2, 3} / HOP;
    for (int n = 0; n < HOP; n += 4, rise += 4.0F / HOP)
      *(f32x4 *)(resonance->sound + n) += rise * rd_load4(added + n);
  }
  advance(resonance, &bank);
}

void rd_resonance_render(rd_resonance *resonance, const float gains[RD_SIDES],
                         float *const *outputs, int channels, int offset, int frames) {
  for (int side = 0; side < RD_SIDES; side++) {
    float wanted = gains[side], gap = resonance->gains[side] - wanted, heard[RD_BLOCK];
    const float *sound = resonance->sound + offset;
    resonance->gains[side] = wanted;
    if (!resonance->sounds) continue;
    if (gap != 0) {
      for (int n = 0; n < frames; n++) {
        heard[n] = (wanted + gap) * sound[n];
        gap = fabsf(gap) > FLOOR ? gap - GAIN_PACE * gap : 0;
      }
      resonance->gains[side] += gap;
      sound = heard;
      wanted = 1;
    }
    for (int channel = side; channel < channels; channel += RD_SIDES)
      rd_add_scaled_frames(outputs[channel], sound, wanted, frames);
  }
}

void rd_resonance_silence(rd_resonance *resonance, int offset) {
  float level = 1;
  for (int n = offset; n < HOP; n++) {
    level = level > FLOOR ? level - SILENCING_PACE * level : 0;
    resonance->sound[n] *= level;
  }
  memset(resonance->states, 0, sizeof resonance->states);
  memset(resonance->rings, 0, sizeof resonance->rings);
  resonance->was_silenced = true;
}
