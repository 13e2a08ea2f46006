// Everything that plays one model: its voices, and the modes that the audio input drives.
#pragma once

#include "dsp/modal/drive.h"
#include "dsp/modal/modes/gains.h"
#include "dsp/modal/voice.h"

typedef struct {
  rd_modal_voice modes;
  double id, ratio;
} rd_bank_voice;

typedef struct rd_bank {
  rd_pool pool;
  rd_prepared *owner; // of which this is the data
  rd_gains_in_use gains;
  struct rd_bank *older; // one that still rings, and was used before
  rd_modal_model model;
  rd_drive drive;
  rd_voice_stage stage;
  int voice_count;       // that may ring on
  int slot_count;        // for those, and for stolen ones while they fade
  rd_bank_voice *voices; // one more than the slots: the last takes over a driven sound to damp it
  double drive_fade;     // asked for in the block just past
  bool is_ending;
} rd_bank;

typedef struct {
  rd_modal_spec model;
  const double *order; // the indices of the modes by falling t60, sorted off the audio thread
  int voices;
  bool normalizes_input;
  // Writes all memory now, so that the first chord does not wait for the system to map it.
  bool touches_memory;
} rd_bank_spec;

// NULL without memory.
rd_bank *rd_bank_new(const rd_bank_spec *spec, rd_mix *mix, double sample_rate);

bool rd_bank_sounds(const rd_bank *bank);

// The first comes before the mix begins a block, and the second after.
void rd_bank_end_block(rd_bank *bank, const rd_modal_controls *controls);
void rd_bank_begin_block(rd_bank *bank, const rd_modal_controls *controls, float input_share);
// The first comes before the mix renders a slice, and the second adds to its outputs.
void rd_bank_render_voices(rd_bank *bank, int frames);
void rd_bank_render_input(rd_bank *bank, const rd_modal_controls *controls, const rd_slice *slice);

void rd_bank_strike(rd_bank *bank, const rd_modal_controls *controls, const rd_strike *strike,
                    double id, double ratio);

// `id` is that of a strike, or RD_EVERY_VOICE.
void rd_bank_damp(rd_bank *bank, double id, double t60);
// Changes the parts of a bow's stroke that are not negative, or lifts it.
void rd_bank_move_bow(rd_bank *bank, double id, rd_stroke stroke, bool lifts);
