// The unit of time in which all audio is worked out.
#pragma once

#include "common/basics.h"
#include "common/model_limits.h"

enum { RD_BLOCK = 128 };

// sum += gain * samples
void rd_add_scaled_frames(float *sum, const float *samples, float gain, int frames);
// sum += samples, times `shape` if there is one.
void rd_add_shaped(float *sum, const float *samples, const float *shape, int frames);
