#include "design/signal/exponential_sweep.h"

#include "design/core/arena.h"
#include "design/signal/fft.h"
#include "design/signal/spectrum.h"

// After the sweep, for the latency and the room's decay.
static const double SILENCE_SECONDS = 1.5;
// The sweep runs on past its band by this factor, and fades out there.
static const double OVERRUN = 1.08;
// Less than this after the sweep holds neither a room nor a measure of the noise.
static const double SHORTEST_TAIL = 0.1;
// Under the last bit of 16.
static const double SILENT_PEAK = 2e-5;
// The response's peak over the RMS that it would have if spread over the sweep's length. Noise and
// hum give 6 or less.
static const double LEAST_CREST = 15;
// The first sound that reaches this share of the peak is the arrival; an echo may be louder.
static const double ARRIVAL_SHARE = 0.3;
static const double NOISY_DB = 10, NOISY_SHARE = 0.25;
enum { POINTS_AN_OCTAVE = 48 };

static double half_hann(double share) {
  return 0.5 - 0.5 * cos(RD_PI * rd_clamp(share, 0, 1));
}

static double top_of(rd_sine_sweep sweep) {
  return fmin(OVERRUN * sweep.high, sweep.sample_rate / 2);
}

// The time in which the frequency grows by a factor of e.
static double pace_of(rd_sine_sweep sweep) {
  return sweep.duration / log(top_of(sweep) / sweep.low);
}

// It starts at a zero crossing and with no fade. That leaves it energy down to dc, so the impulse
// response needs no highpass, whose ringing would reach ahead of the arrival.
rd_sine_sweep rd_make_sine_sweep(rd_sine_sweep sweep, double amplitude) {
  sweep.count = (int)rint((sweep.duration + SILENCE_SECONDS) * sweep.sample_rate);
  double *samples = RD_NEW(double, sweep.count);
  double pace = pace_of(sweep), fade = pace * log(top_of(sweep) / sweep.high);
  for (int n = 0; n < sweep.duration * sweep.sample_rate; n++) {
    double time = n / sweep.sample_rate;
    samples[n] = amplitude * half_hann((sweep.duration - time) / fade) *
                 sin(RD_TWO_PI * sweep.low * pace * (exp(time / pace) - 1));
  }
  sweep.samples = samples;
  return sweep;
}

// Clipping piles samples up at the peak, at full scale or wherever an earlier stage clipped. A sine
// has a ninth as many in its top thousandth as in the rest of its top tenth.
static void require_unclipped(const double *samples, int count) {
  double peak = rd_largest(samples, count);
  int top = 0, near = 0;
  for (int n = 0; n < count; n++) {
    top += fabs(samples[n]) >= 0.999 * peak;
    near += fabs(samples[n]) >= 0.9 * peak;
  }
  bool is_full_scale = peak >= 0.999 && peak <= 1;
  if (is_full_scale ? top < 4 : peak < 0.01 || top < 16 || 3 * top < near) return;
  rd_fail(RD_INVALID_ARGUMENT,
          "the recording is clipped in %d samples; lower the volume or the microphone's gain, and "
          "measure again",
          top);
}

// In place, from the recording to the response at each lag; negative lags wrap around. Above the
// band, where the sweep fades, the division fades too.
static void divide(rd_sine_sweep sweep, double *buffer, int size) {
  rd_mark mark = rd_arena_mark();
  int bins = size / 2 + 1, edge = (int)(sweep.high / sweep.sample_rate * size);
  rd_real_fft *plan = rd_real_fft_new(size);
  rd_complex *played = RD_NEW(rd_complex, bins), *heard = RD_NEW(rd_complex, bins);
  rd_real_fft_forward(plan, sweep.samples, sweep.count, played);
  rd_real_fft_forward(plan, buffer, size, heard);
  double weakest = rd_norm(played[edge]);
  if (!(weakest > 0))
    rd_fail(RD_INVALID_ARGUMENT, "sweep.samples must hold a sweep, but is silent");
  for (int k = 0; k < bins; k++) {
    double damping = weakest * (1e-6 + half_hann((double)(k - edge) / edge / (OVERRUN - 1)));
    heard[k] = rd_cmul(heard[k], conj(played[k])) * (1 / (rd_norm(played[k]) + damping));
  }
  rd_real_fft_inverse(plan, heard, buffer);
  rd_release(mark);
}

// A copy from lag `first`, faded in and out over `fade` samples.
static double *cut(const double *buffer, int size, int first, int count, double fade) {
  double *part = RD_NEW(double, count);
  for (int n = 0; n < count; n++)
    part[n] =
        buffer[(size + first + n) % size] * half_hann((rd_min(n, count - 1 - n) + 0.5) / fade);
  return part;
}

// The mean power around each frequency, in dB.
static double *levels_of(const double *samples, int count, double gain, const double *frequencies,
                         int points, double sample_rate) {
  int size = rd_fft_size(4 * fmax(count, sample_rate));
  rd_curve power = {.count = size / 2 + 1, .y = rd_power_spectrum(samples, count, size)};
  power.x = RD_NEW(double, power.count);
  for (int k = 0; k < power.count; k++) power.x[k] = k * sample_rate / size;
  double *levels = RD_NEW(double, points), reach = exp(M_LN2 / (2 * POINTS_AN_OCTAVE));
  for (int i = 0; i < points; i++) {
    double mean = rd_curve_mean(power, frequencies[i] / reach, frequencies[i] * reach);
    levels[i] = RD_DB_PER_LOG_POWER * log(gain * mean + 1e-40);
  }
  return levels;
}

// The lag of the first strong peak. Harmonics lie further ahead than this looks.
static int find_arrival(rd_sine_sweep sweep, const double *buffer, int size, int count,
                        double *peak) {
  int loudest = 0;
  for (int n = 0; n < size; n++) {
    if (fabs(buffer[n]) > fabs(buffer[loudest])) loudest = n;
  }
  *peak = fabs(buffer[loudest]);
  if (!(*peak * sqrt(sweep.count) > LEAST_CREST * rd_length(buffer, size))) {
    rd_fail(RD_INVALID_ARGUMENT,
            "the sweep was not found in the recording; check that the microphone hears the "
            "loudspeaker, raise the volume, and measure again");
  }
  if (loudest >= count) {
    rd_fail(RD_INVALID_ARGUMENT,
            "the recording begins %g s after the sweep; start to record before it plays",
            rint(1000 * (size - loudest) / sweep.sample_rate) / 1000);
  }
  int arrival = rd_max(loudest - (int)(pace_of(sweep) * M_LN2 / 2 * sweep.sample_rate), 0);
  while (fabs(buffer[arrival]) < ARRIVAL_SHARE * *peak) arrival++;
  while (arrival < loudest && fabs(buffer[arrival + 1]) > fabs(buffer[arrival])) arrival++;
  return arrival;
}

rd_sweep_response rd_deconvolve_sweep(rd_sine_sweep sweep, const double *recording, int count,
                                      double seconds) {
  double rate = sweep.sample_rate, mean = 0, peak;
  int size = rd_fft_size((double)count + sweep.count);
  double *buffer = RD_NEW(double, size);
  for (int n = 0; n < count; n++) mean += recording[n] / count;
  for (int n = 0; n < count; n++) buffer[n] = recording[n] - mean;
  if (rd_largest(buffer, count) < SILENT_PEAK) {
    rd_fail(RD_INVALID_ARGUMENT, "the recording is silent; check that the right microphone is "
                                 "chosen and not muted, and measure again");
  }
  require_unclipped(recording, count);
  divide(sweep, buffer, size);
  int arrival = find_arrival(sweep, buffer, size, count, &peak);

  // Later lags lack the treble, which had not yet been recorded.
  int tail = count - arrival - (int)(sweep.duration * rate);
  if (tail < SHORTEST_TAIL * rate) {
    rd_fail(RD_INVALID_ARGUMENT,
            "the recording ends too soon; go on recording for a second after the sweep");
  }
  int lead = (int)rint(RD_SWEEP_LEAD * rate), quiet = tail / 4;
  rd_sweep_response result = {
      .count = lead + rd_min((int)(seconds * rate), tail),
      .delay = arrival / rate,
      .points = 1 + (int)(log(sweep.high / sweep.low) / M_LN2 * POINTS_AN_OCTAVE)};
  result.impulse =
      cut(buffer, size, arrival - lead, result.count, fmin(lead, result.count - lead) / 2);
  // A Hann window keeps 3/8 of the power.
  const double *noise = cut(buffer, size, arrival + tail - quiet, quiet, quiet / 2.0);
  double noise_samples = 0.375 * quiet;
  result.noise_floor_db = RD_DB_PER_LOG_POWER *
                          log(rd_dot(noise, noise, quiet) / (noise_samples * peak * peak) + 1e-40);

  int points = result.points, noisy = 0;
  result.frequencies = RD_NEW(double, points);
  for (int i = 0; i < points; i++)
    result.frequencies[i] = sweep.low * exp(log(sweep.high / sweep.low) * i / (points - 1));
  result.levels = levels_of(result.impulse, result.count, 1, result.frequencies, points, rate);
  result.noise_levels =
      levels_of(noise, quiet, result.count / noise_samples, result.frequencies, points, rate);
  for (int i = 0; i < points; i++) noisy += result.levels[i] < result.noise_levels[i] + NOISY_DB;
  if (noisy > NOISY_SHARE * points) {
    rd_warn("NOISY",
            "%d%% of the band is less than %g dB above the noise; raise the volume or use a longer "
            "sweep",
            100 * noisy / points, NOISY_DB);
  }
  return result;
}

void rd_take_out_microphone(rd_sweep_response response, rd_curve own) {
  for (int i = 0; i < response.points; i++) {
    double level = rd_curve_at(own, log(RD_TWO_PI * response.frequencies[i]));
    response.levels[i] -= level;
    response.noise_levels[i] -= level;
  }
}
