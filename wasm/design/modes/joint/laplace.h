// The Laplace transform of a recording, the sum of x[n] exp(pole n), at any decaying pole. After a
// few FFTs each value costs the same however long the recording is, and is good to 10 digits.
#pragma once

#include "design/modes/sound/recording.h"

// Decays a sample beyond this are out of range.
#define RD_FASTEST_DECAY 0.5

typedef struct rd_laplace rd_laplace;

// Makes room for recordings of this shape; rd_laplace_load fills it, as often as needed.
rd_laplace *rd_laplace_new(int channels, int length);
void rd_laplace_load(rd_laplace *laplace, const rd_recording *recording);

// Writes the transform and its derivative by the pole, one of each for every channel.
void rd_laplace_at(const rd_laplace *laplace, rd_complex pole, rd_complex *values,
                   rd_complex *slopes);
