// Control changes, by the MIDI 1.0 specification, its practices RP-015 and RP-018, and MPE.
#pragma once

#include "dsp/instrument/channels.h"

void rd_change_controller(rd_midi_channels *channels, int index, int number, int value);
