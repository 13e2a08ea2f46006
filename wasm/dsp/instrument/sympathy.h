// Which strings of a piano are free to resonate, by its keys and its pedals.
#pragma once

#include "dsp/instrument/channels.h"

// A zeroed one is silent.
typedef struct {
  rd_prepared *piano; // the last rd_program with resonance that was struck, which is held
  int part;           // that struck it
  rd_resonance resonance;
} rd_sympathy;

void rd_sympathy_hear_strike(rd_sympathy *sympathy, rd_prepared *program, int part);

// Before the voices begin a block. `amount` is the control.
void rd_sympathy_begin_block(rd_sympathy *sympathy, rd_midi_channels *channels, float amount,
                             bool is_tempered);
// Adds to what the voices have written, from frame `offset` of their mix.
void rd_sympathy_render(rd_sympathy *sympathy, rd_midi_channels *channels, float amount,
                        float *const *outputs, int offset, int frames);
