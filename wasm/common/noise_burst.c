#include "common/noise_burst.h"

#include "common/random.h"

// Gives rd_random an RMS of 1.
#define SQRT_3 1.7320508075688772
#define LARGEST_SAMPLE 1e15
// The colour would ring on past the end, and cutting it off would click.
#define FADED_SHARE 0.2

double rd_noise_burst_whiten(const rd_noise_burst *burst, double x, const double *state,
                             double *next) {
  double forward = x;
  double backward = x;
  for (int i = 0; i < burst->order; i++) {
    double delayed = state[i] - burst->warp * backward;
    next[i] = backward + burst->warp * delayed;
    backward = delayed + burst->reflections[i] * forward;
    forward += burst->reflections[i] * delayed;
  }
  return forward;
}

void rd_noise_burst_render(const rd_noise_burst *burst, float *samples) {
  double state[RD_MAX_COLOUR_ORDER] = {0};
  double unused[RD_MAX_COLOUR_ORDER];
  double feedthrough = rd_noise_burst_whiten(burst, 1, state, unused);
  uint32_t seed = burst->seed;
  double lowpassed = 0;
  int point = 0;
  int length = rd_noise_burst_length(burst);
  for (int n = 0; n < length; n++) {
    double time = n / burst->sample_rate;
    while (point + 2 < burst->points && time > burst->times[point + 1]) point++;
    const double *times = burst->times + point;
    const double *levels = burst->levels + point;
    double along = rd_clamp((time - times[0]) / (times[1] - times[0]), 0, 1);
    double white = SQRT_3 * rd_random(&seed) * (levels[0] + along * (levels[1] - levels[0]));
    double pole = 0;
    if (burst->cutoffs) {
      const double *cutoffs = burst->cutoffs + point;
      double cutoff = cutoffs[0] * pow(cutoffs[1] / cutoffs[0], along);
      pole = exp(-RD_TWO_PI * cutoff / burst->sample_rate);
    }
    lowpassed = white + pole * (lowpassed - white);
    // An allpass has no delay, so the colour's feedback is solved for: the output is the sample
    // that whitening would turn into the input.
    double coloured = (lowpassed - rd_noise_burst_whiten(burst, 0, state, unused)) / feedthrough;
    rd_noise_burst_whiten(burst, coloured, state, state);
    double fade = rd_clamp((length - n) / (FADED_SHARE * length), 0, 1);
    coloured *= fade * fade * (3 - 2 * fade);
    samples[n] = fabs(coloured) < LARGEST_SAMPLE ? (float)coloured : 0;
  }
}
