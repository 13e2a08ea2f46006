// Raises the rate by a whole factor and lowers it again, through one linear-phase lowpass each way.
// The round trip takes RD_OVERSAMPLING_LATENCY frames.
#pragma once

#include "dsp/blocks/block.h"

enum { RD_MAX_OVERSAMPLING = 4, RD_OVERSAMPLING_LATENCY = 48 };

typedef struct {
  int factor;
  float up[RD_MAX_OVERSAMPLING][RD_OVERSAMPLING_LATENCY];
  float down[RD_MAX_OVERSAMPLING * RD_OVERSAMPLING_LATENCY];
} rd_oversampler;

// One channel's recent samples. Zeroed, it is at rest.
typedef struct {
  float slow[RD_OVERSAMPLING_LATENCY + RD_BLOCK];
  float fast[RD_MAX_OVERSAMPLING * (RD_OVERSAMPLING_LATENCY + RD_BLOCK)];
} rd_oversampled;

void rd_oversampler_init(rd_oversampler *oversampler, int factor);
// Returns `frames` times the factor samples. Change them in place, then call rd_downsample.
float *rd_upsample(const rd_oversampler *oversampler, rd_oversampled *channel, const float *input,
                   int frames);
void rd_downsample(const rd_oversampler *oversampler, rd_oversampled *channel, float *output,
                   int frames);
