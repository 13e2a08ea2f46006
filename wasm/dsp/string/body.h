// The resonators of a body model (web/lib/models/body.js), from one input to several outputs.
// The model's excitation is not played here: see dsp/blocks/excitation.h.
#pragma once

#include "common/specs.h"
#include "dsp/blocks/block.h"

typedef struct rd_body rd_body;

// These three run between renders. Without memory the result is NULL or false, and nothing has
// changed. A new body has no resonators, and copies the input to each output.
rd_body *rd_body_new(double sample_rate, int channels);
// Crossfades, unless the body is silent. Outputs beyond the model's gains go round them again.
bool rd_body_replace(rd_body *body, const rd_body_spec *spec);
void rd_body_free(rd_body *body); // takes NULL

// Call at each block boundary. Every frequency glides to `tuning` times the model's, and every t60
// to `decay` times the model's. Both are above 0.
void rd_body_begin_block(rd_body *body, double tuning, double decay);

// Overwrites `frames` of each of the body's channels. `input` is finite, and is none of `outputs`.
// Silent input to a body that has rung out costs almost nothing.
void rd_body_render(rd_body *body, const float *input, float *const *outputs, int frames);
