// The system-exclusive messages that an instrument obeys: the resets of GM, GS and XG, master
// volume and tuning, and the MIDI Tuning Standard. It answers to any device and any tuning program.
#pragma once

#include "dsp/instrument/channels.h"

// `bytes` are those between F0 and F7, all under 128. Others, and cut ones, are passed over.
void rd_take_system_exclusive(rd_midi_channels *channels, const uint8_t *bytes, int count);
