#include "design/core/arena.h"
#include "design/filters/classic/invfreq.h"
#include "design/modes/estimators/estimators.h"
#include "design/modes/sound/bands.h"
#include "design/signal/excitations/excitation.h"

enum { MOST_SPARE = 256, FIT_POINTS = 33, NOISE_BINS = 16 };
// A window that falls by this many time constants hides the end of the recording. It adds its own
// decay to every mode, which is taken off again.
static const double WINDOW_FALL = 5;
static const double PADDING = 2;
// A side that is much wider than the other has been widened by a neighbour.
static const double LOPSIDED = 1.3;
static const double RELIEF_FRAME_SECONDS = 0.04;
static const double RELIEF_RANGE = 0.003; // of energy: 25 dB
// The late response lies between these points of the energy decay curve.
static const double LATE_START_DB = -6, LATE_END_DB = -35;

// In bins, to where the power has halved; 0 if a higher peak comes first.
static double half_width(const double *power, int bins, int peak, int direction) {
  double half = power[peak] / 2;
  for (int k = peak + direction; k >= 0 && k < bins && power[k] <= power[peak]; k += direction) {
    if (power[k] >= half) continue;
    return (k - peak) * direction - (half - power[k]) / (power[k - direction] - power[k]);
  }
  return 0;
}

// The peaks with the most energy. The angle is the vertex of a parabola through the levels in dB,
// and the decay is half of the 3 dB bandwidth.
static rd_roots find_peaks(const double *power, int size, int wanted) {
  int bins = size / 2 + 1;
  rd_complex *poles = RD_NEW(rd_complex, bins / 2.0);
  double *losses = RD_NEW(double, bins / 2.0);
  int count = 0;
  for (int k = 1; k < bins - 1; k++) {
    if (!(power[k] > power[k - 1] && power[k] > power[k + 1])) continue;
    double left = half_width(power, bins, k, -1);
    double right = half_width(power, bins, k, 1);
    double width = fmin((left + right) / 2, LOPSIDED * fmin(left, right));
    if (width == 0) continue;
    double below = log(power[k - 1] / power[k] + 1e-30);
    double above = log(power[k + 1] / power[k] + 1e-30);
    losses[count] = -power[k] * width;
    poles[count++] =
        rd_cmplx(-width, k + (below - above) / (2 * (below + above))) * (RD_TWO_PI / size);
  }
  const int *order = rd_sort_order(losses, count);
  count = rd_min(count, wanted + rd_min(2 * wanted, MOST_SPARE));
  rd_roots peaks = {.count = count, .values = RD_NEW(rd_complex, count)};
  for (int i = 0; i < peaks.count; i++) peaks.values[i] = poles[order[i]];
  return peaks;
}

static int bin_of(rd_complex pole, int size) {
  return (int)rd_clamp(cimag(pole) * size / RD_TWO_PI + 0.5, 0, size / 2.0);
}

rd_roots rd_poles_by_width(const rd_recording *sound, int wanted) {
  double added = WINDOW_FALL / sound->length;
  rd_frame frame = rd_decaying_frame(added, sound->length, PADDING);
  rd_roots peaks = find_peaks(rd_frame_power(&frame, sound, 0), frame.size, wanted);
  for (int i = 0; i < peaks.count; i++) peaks.values[i] += added;
  return peaks;
}

rd_roots rd_poles_by_equation_error(const rd_recording *sound, int wanted) {
  rd_roots peaks = rd_poles_by_width(sound, wanted);
  double added = WINDOW_FALL / sound->length;
  rd_frame frame = rd_decaying_frame(added, sound->length, PADDING);
  rd_complex *spectrum = RD_NEW(rd_complex, frame.size / 2.0 + 1);
  for (int n = 0; n < frame.length; n++) frame.window[n] *= sound->samples[n];
  rd_real_fft_forward(frame.plan, frame.window, frame.length, spectrum);
  for (int i = 0; i < peaks.count; i++) {
    rd_mark mark = rd_arena_mark();
    double omegas[FIT_POINTS];
    double weights[FIT_POINTS];
    rd_complex response[FIT_POINTS];
    double reach = 2 * (added - creal(peaks.values[i]));
    for (int point = 0; point < FIT_POINTS; point++) {
      double place = (2.0 * point + 1) / FIT_POINTS - 1;
      int bin = bin_of(peaks.values[i] + rd_cmplx(0, place * reach), frame.size);
      omegas[point] = RD_TWO_PI * bin / frame.size;
      weights[point] = 1 - place * place;
      response[point] = spectrum[bin];
    }
    // The second zero takes up the skirts of the other modes. The peak's own angle is the better.
    rd_ratio filter = rd_invfreqz(
        (rd_response_points){
            .count = FIT_POINTS, .omegas = omegas, .response = response, .weights = weights},
        2, 2, 0);
    double squared_radius = filter.a.values[2];
    if (squared_radius > 0)
      peaks.values[i] = rd_cmplx(log(squared_radius) / 2 + added, cimag(peaks.values[i]));
    rd_release(mark);
  }
  return peaks;
}

// The slope, in the log of energy a frame, of what is left of a track once its noise is taken off.
// Overwrites the track.
static double relief_slope(double *track, int frames, double noise) {
  int end = frames;
  while (end > 2 && track[end - 1] < 4 * noise) end--;
  int half = end / 2;
  double sums[2] = {1e-300, 1e-300};
  for (int i = 0; i < 2 * half; i++) sums[i / half] += track[i] = fmax(track[i] - noise, 0);
  // The energy beyond the end continues the fall from one half to the next.
  double fall = fmin(sums[1] / sums[0], 0.9999);
  double remaining = sums[1] * fall / (1 - fall);
  for (int i = 2 * half - 1; i >= 0; i--) track[i] = remaining += track[i];
  int count = 2;
  while (count < 2 * half && track[count] > RELIEF_RANGE * track[0]) count++;
  double moment = 0;
  for (int i = 0; i < count; i++) moment += (i - (count - 1) / 2.0) * log(track[i] + 1e-300);
  return 12 * moment / (count * (count * (double)count - 1));
}

rd_roots rd_poles_by_relief(const rd_recording *sound, int wanted) {
  rd_roots peaks = rd_poles_by_width(sound, wanted);
  if (sound->length < 64) return peaks;
  int hop = (int)fmin(RELIEF_FRAME_SECONDS * sound->rate / 4, sound->length / 32.0);
  rd_frame frame = rd_bell_frame(4 * hop, 1);
  int frames = sound->length / hop - 3;
  int bins = frame.size / 2 + 1;
  rd_matrix tracks = rd_matrix_new(bins, frames);
  double *tails = RD_NEW(double, bins);
  int tail_frames = frames / 8;
  for (int i = 0; i < frames; i++) {
    const double *power = rd_frame_power(&frame, sound, i * hop);
    for (int k = 0; k < bins; k++) RD_AT(tracks, k, i) = power[k];
    if (i >= frames - tail_frames) rd_add_scaled(tails, 1.0 / tail_frames, power, bins);
  }
  for (int i = 0; i < peaks.count; i++) {
    rd_mark mark = rd_arena_mark();
    int bin = bin_of(peaks.values[i], frame.size);
    // The mode itself may ring to the end, so the noise is that of the quietest bin nearby.
    double noise = tails[bin];
    for (int k = rd_max(0, bin - NOISE_BINS); k < rd_min(bins, bin + NOISE_BINS); k++)
      noise = fmin(noise, 2 * tails[k]);
    double slope = relief_slope(RD_COPY(double, RD_ROW(tracks, bin), frames), frames, noise);
    peaks.values[i] = rd_cmplx(slope / (2 * hop), cimag(peaks.values[i]));
    rd_release(mark);
  }
  return peaks;
}

rd_roots rd_poles_by_late_response(const rd_recording *sound, int wanted) {
  int start =
      rd_min(rd_decay_length(sound->samples, sound->length, LATE_START_DB), sound->length / 3);
  int end = rd_decay_length(sound->samples, sound->length, LATE_END_DB);
  int shift = (end - start) / 4;
  if (shift < 1) return (rd_roots){0};
  rd_frame frame = rd_bell_frame(3 * shift, PADDING);
  const double *earlier = rd_frame_power(&frame, sound, start);
  const double *later = rd_frame_power(&frame, sound, start + shift);
  rd_roots peaks = find_peaks(earlier, frame.size, wanted);
  for (int i = 0; i < peaks.count; i++) {
    int bin = bin_of(peaks.values[i], frame.size);
    peaks.values[i] =
        rd_cmplx(log(later[bin] / earlier[bin] + 1e-30) / (2 * shift), cimag(peaks.values[i]));
  }
  return peaks;
}
