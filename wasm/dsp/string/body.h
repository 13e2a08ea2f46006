// The resonators of a body model (web/lib/models/body.js), from one input to several outputs.
// The model's excitation is not played here: see dsp/blocks/excitation.h.
#pragma once

#include "common/specs.h"
#include "dsp/blocks/block.h"

typedef struct rd_body rd_body;

// These two run between renders. NULL without memory. Outputs beyond the model's gains go round
// them again.
rd_body *rd_body_new(const rd_body_spec *spec, double sample_rate, int channels);
void rd_body_free(rd_body *body); // takes NULL

// Call at each block boundary. Every frequency glides to `tuning` times the model's, and every t60
// to `decay` times the model's. Both are above 0.
void rd_body_begin_block(rd_body *body, double tuning, double decay);

// Whether it has had input since the last block began, or still rang then.
bool rd_body_sounds(const rd_body *body);

// Overwrites `frames` of each of the body's channels. `input` is finite, and is none of `outputs`.
// Silent input to a body that has rung out costs almost nothing.
void rd_body_render(rd_body *body, const float *input, float *const *outputs, int frames);
