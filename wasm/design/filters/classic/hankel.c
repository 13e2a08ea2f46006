#include "design/filters/classic/hankel.h"

#include "common/random.h"
#include "design/core/arena.h"
#include "design/filters/classic/prony.h"
#include "design/linalg/complex_matrix.h"
#include "design/linalg/eigen.h"
#include "design/signal/fft.h"

// Only the largest eigenvalues are needed, so the Hankel matrix is projected on a Krylov basis.
enum { BASIS_PER_POLE = 3, SPARE_BASIS = 48 };
// The error has poles near the unit circle, so its FFT needs much room.
enum { ERROR_PADDING = 8, LEAST_ERROR_SIZE = 1 << 15 };
// A vector that shrinks this much as it is made orthogonal has no direction of its own left.
static const double EXHAUSTED = 1e-10;

static bool orthonormalize(rd_matrix basis, int row) {
  double *vector = RD_ROW(basis, row);
  double before = rd_length(vector, basis.columns);
  for (int i = 0; i < 2 * row; i++) {
    const double *other = RD_ROW(basis, i % row);
    rd_add_scaled(vector, -rd_dot(vector, other, basis.columns), other, basis.columns);
  }
  double length = rd_length(vector, basis.columns);
  if (!(length > EXHAUSTED * before)) return false;
  rd_scale(vector, 1 / length, basis.columns);
  return true;
}

// Of the matrix tail[i + j]: the eigenvalue with `rank` larger ones in magnitude, and its vector.
static double hankel_eigenpair(const double *tail, int count, int rank, double *vector) {
  int size = rd_fft_size(2.0 * count);
  rd_real_fft *plan = rd_real_fft_new(size);
  rd_complex *spectrum = RD_NEW(rd_complex, size + 2);
  rd_complex *bins = spectrum + size / 2 + 1;
  double *image = RD_NEW(double, size);
  rd_real_fft_forward(plan, tail, count, spectrum);

  int steps = rd_min(count, BASIS_PER_POLE * rank + SPARE_BASIS);
  rd_matrix basis = rd_matrix_new(steps, count);
  rd_matrix projected = rd_matrix_new(steps, steps);
  uint32_t seed = 0;
  for (int row = 0; row < steps; row++) {
    rd_add_scaled(RD_ROW(basis, row), 1, image, count);
    if (!orthonormalize(basis, row)) {
      for (int n = 0; n < count; n++) RD_AT(basis, row, n) = rd_random(&seed);
      orthonormalize(basis, row);
    }
    // A product with a Hankel matrix is a cross-correlation.
    rd_real_fft_forward(plan, RD_ROW(basis, row), count, bins);
    for (int k = 0; k <= size / 2; k++) bins[k] = rd_cmul(spectrum[k], conj(bins[k]));
    rd_real_fft_inverse(plan, bins, image);
    for (int i = 0; i <= row; i++) {
      RD_AT(projected, row, i) = RD_AT(projected, i, row) = rd_dot(image, RD_ROW(basis, i), count);
    }
  }

  rd_symmetric eigen = rd_symmetric_eigen(projected);
  double *keys = RD_NEW(double, steps);
  for (int i = 0; i < steps; i++) keys[i] = -fabs(eigen.values[i]);
  int chosen = rd_sort_order(keys, steps)[rank];
  for (int i = 0; i < steps; i++)
    rd_add_scaled(vector, RD_AT(eigen.vectors, chosen, i), RD_ROW(basis, i), count);
  return eigen.values[chosen];
}

// By Adamyan, Arov and Krein, the best error is the allpass value * V(z) / V(1/z). Taking its
// causal part from the tail leaves a response with exactly `na` poles, which Prony's method then
// reads.
rd_ratio rd_hankel_fit(const double *samples, int count, int nb, int na) {
  int head = nb - na + 1;
  int length = rd_max(count - head, na + 1);
  rd_check_fit_size(length, BASIS_PER_POLE * na + SPARE_BASIS, 1);
  int size = rd_fft_size(fmax(ERROR_PADDING * (double)length, LEAST_ERROR_SIZE));
  // Room for the zeros before the first sample, and for the approximation to ring on.
  int kept = length + 2 * na;
  double *corrected = RD_NEW(double, na + nb + 1 + kept) + na;
  double *tail = corrected + head;
  rd_add_scaled(corrected, 1, samples, count);

  double *vector = RD_NEW(double, size);
  double value = hankel_eigenpair(tail, length, na, vector);
  rd_real_fft *plan = rd_real_fft_new(size);
  rd_complex *bins = RD_NEW(rd_complex, size / 2.0 + 1);
  rd_real_fft_forward(plan, vector, length, bins);
  for (int k = 0; k <= size / 2; k++) bins[k] = bins[k] == 0 ? 0 : rd_cdiv(bins[k], conj(bins[k]));
  rd_real_fft_inverse(plan, bins, vector);
  rd_add_scaled(tail, -value, vector, kept);

  rd_ratio poles = rd_prony(tail, kept, rd_max(na - 1, 0), na);
  // Only rounding can have left a pole outside.
  rd_stabilize(poles, false);
  return head < 0 ? rd_fit_numerator(samples, count, nb, poles.a)
                  : rd_match_numerator(corrected, nb + 1, nb, poles.a);
}
