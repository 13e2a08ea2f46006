// One pool of voices for all the notes of a processor, whatever their channels and models.
#pragma once

#include "dsp/voices/voice.h"

// Test the pool afterwards. `count` of them may ring at once.
void rd_voices_init(rd_voices *voices, rd_pool *pool, int count, int channels, double sample_rate);
void rd_voices_free(rd_voices *voices);

// The audio path. Past the source's `most_voices`, it steals the faintest. NULL for no sound.
rd_voice *rd_voices_start(rd_voices *voices, const rd_voice_spec *spec);
// Frees a voice now, with a fade of up to a block if it has been heard.
void rd_voices_cut(rd_voices *voices, rd_voice *voice);

// Its amplitude on the scale of `strength`, before its channel's gains.
static inline double rd_voice_level(rd_voice *voice) {
  return voice->strength * voice->source->kind->share_left(voice);
}

// Set the `controls` first.
void rd_voices_begin_block(rd_voices *voices);
// Writes the outputs.
void rd_voices_render(rd_voices *voices, float *const *outputs, int frames);
