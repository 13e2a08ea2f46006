// A long FIR filter with no latency. What a block does to itself is computed directly. The rest
// goes through spectra, in partitions of one block and then of sixteen, whose work is spread over
// as many blocks so that none takes much more than the mean.
#pragma once

#include "dsp/blocks/block.h"
#include "dsp/blocks/pool.h"

typedef struct rd_convolver rd_convolver;

// For two taps or more. The pool owns it; NULL when the pool has failed. Prepare it, and reset each
// channel, before use.
rd_convolver *rd_convolver_new(rd_pool *pool, const double *taps, int count, int channels);
// Transforms a few more taps. True when all are done.
bool rd_convolver_prepare(rd_convolver *self);
void rd_convolver_reset(rd_convolver *self, int channel);

// Adds the response to `input` to `output`. A channel that only listens takes the input and
// gives nothing, at a fraction of the cost; its output is right again RD_CONVOLVER_LEAD blocks
// after it has stopped doing so.
enum { RD_CONVOLVER_LEAD = 32 };
void rd_convolver_add(rd_convolver *self, int channel, const float *input, float *output,
                      int offset, int frames, bool only_listens);
