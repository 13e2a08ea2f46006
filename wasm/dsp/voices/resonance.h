// Sympathetic resonance: one bank with a few partials for the string of each key, which the mix
// drives. The strings feed nothing back, so they cannot run away. Each longest hop takes in the
// last one's sound, and fades in what that adds, so they answer some 30 ms late.
#pragma once

#include "dsp/modal/mix.h"

enum { RD_KEYS = 128, RD_STRING_GROUPS = 3 };

// A string in the present hop.
typedef struct {
  float drive;      // the gain on its input, or 0
  double semitones; // by which its partials are transposed
  float damper;     // nepers a frame
} rd_resonating_string;

// A zeroed one is silent.
typedef struct {
  c32x4 states[RD_KEYS][RD_STRING_GROUPS];
  bool rings[RD_KEYS];
  float sound[RD_LONGEST_GRID]; // of this hop
  bool sounds;                  // in this hop
  bool was_silenced;            // in this hop, whose sound must then drive nothing
  float peak;                   // of its states, since it was last silent
  float gains[RD_SIDES];        // as they have glided
} rd_resonance;

// Before the mix begins the first block of a longest hop. `partials` has RD_STRING_GROUPS for each
// key, with `inputs` of 0 where a string has fewer.
void rd_resonance_begin_hop(rd_resonance *resonance, const rd_mix *mix,
                            const rd_modal_model *partials,
                            const rd_resonating_string strings[RD_KEYS], float decay);
// Adds to the outputs, from frame `offset` of the hop.
void rd_resonance_render(rd_resonance *resonance, const float gains[RD_SIDES],
                         float *const *outputs, int channels, int offset, int frames);
// Fades it out from there, in a few milliseconds.
void rd_resonance_silence(rd_resonance *resonance, int offset);
