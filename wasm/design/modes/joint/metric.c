// Weighted least squares, as a quadratic form in the weighting filter's autocorrelation r:
//
//   <x, y> = the sum over n and m of x[n] r[n - m] y[m]
//
// For two exponentials each diagonal of that sum is a geometric series, which leaves one sum over
// the lags for each of them alone. So the work is split in three:
//
//   1. Signal  r * x, once for a recording, by overlap-save convolution.
//   2. Atom    The sums over the lags, once for each pole: `head` for where the series start and
//              `tail` for where the recording cuts them off.
//   3. Pair    The closed form, in a time that depends on neither length (rd_overlap_of).
#include "design/modes/joint/metric.h"

#include <string.h>

#include "design/core/arena.h"
#include "design/signal/fft.h"

// Filtering by blocks this many times the filter's order costs least.
enum { BLOCKS_PER_ORDER = 8 };
// The square of double precision: later lags add nothing.
static const double NEGLIGIBLE_POWER = 1e-32;

rd_metric rd_flat_metric(int length) {
  static const double UNIT = 1;
  return (rd_metric){.length = length, .order = 0, .lags = &UNIT};
}

// Stage 1. The two-sided r has a real spectrum: twice that of its one side, less lag 0.
void rd_apply_metric(const rd_metric *metric, const rd_recording *recording) {
  int order = metric->order;
  if (order == 0) return;
  rd_mark mark = rd_arena_mark();
  int size = rd_power_of_two(BLOCKS_PER_ORDER * order);
  int hop = size - 2 * order;
  int length = recording->length;
  rd_real_fft *plan = rd_real_fft_new(size);
  rd_complex *response = RD_NEW(rd_complex, size / 2.0 + 1);
  rd_complex *bins = RD_NEW(rd_complex, size / 2.0 + 1);
  double *block = RD_NEW(double, size);
  double *padded = RD_NEW(double, length + order + size);
  rd_real_fft_forward(plan, metric->lags, order + 1, response);
  for (int channel = 0; channel < recording->channels; channel++) {
    double *samples = rd_channel(recording, channel);
    memcpy(padded + order, samples, length * sizeof(double));
    for (int start = 0; start < length; start += hop) {
      rd_real_fft_forward(plan, padded + start, size, bins);
      for (int k = 0; k <= size / 2; k++) bins[k] *= 2 * creal(response[k]) - metric->lags[0];
      rd_real_fft_inverse(plan, bins, block);
      memcpy(samples + start, block + order, rd_min(hop, length - start) * sizeof(double));
    }
  }
  rd_release(mark);
}

// Stage 2.
rd_atom rd_atom_at(const rd_metric *metric, rd_complex pole) {
  rd_atom atom = {.pole = pole, .root = cexp(pole)};
  int order = metric->order;
  // Lane 0 sums the head and lane 1 the tail, which is the same with the lags reversed.
  rd_pair sum = {0, 0};
  rd_pair moment = {0, 0};
  rd_complex power = 1;
  for (int m = 0; m <= order && rd_norm(power) > NEGLIGIBLE_POWER; m++) {
    f64x2 lags = {metric->lags[m], metric->lags[order - m]};
    if (m == 0) lags.x /= 2;
    if (m == order) lags.y /= 2;
    rd_pair term = {lags * creal(power), lags * cimag(power)};
    sum = rd_pair_add(sum, term);
    moment = rd_pair_add(moment, (rd_pair){term.re * (double)m, term.im * (double)m});
    power = rd_cmul(power, atom.root);
  }
  atom.head = rd_cmplx(sum.re.x, sum.im.x);
  atom.head_slope = rd_cmplx(moment.re.x, moment.im.x);
  int lead = metric->length - order;
  atom.fall = -creal(pole) * lead;
  if (atom.fall < RD_ATOM_LIFETIME) {
    rd_complex shift = cexp(pole * lead);
    atom.end = cexp(pole * metric->length);
    atom.tail = rd_cmul(shift, rd_cmplx(sum.re.y, sum.im.y));
    atom.tail_slope = rd_cmul(shift, rd_cmplx(moment.re.y, moment.im.y)) + lead * atom.tail;
  }
  return atom;
}
