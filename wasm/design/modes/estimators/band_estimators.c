// At the full rate the poles of a recording crowd together near z = 1, where no polynomial can hold
// them apart. So each band is shifted down and resampled, which leaves a few well-spread poles.
#include "design/core/arena.h"
#include "design/filters/classic/prony.h"
#include "design/linalg/eigen.h"
#include "design/linalg/solve.h"
#include "design/modes/estimators/estimators.h"
#include "design/signal/excitations/excitation.h"
#include "design/signal/fft.h"
#include "design/signal/prediction.h"

enum { FEWEST_BANDS = 64, MODES_PER_BAND = 4, SAMPLES_PER_BAND = 64 };
// In samples of a band. Its filter rings for the first and the last few.
enum { SETTLING = 6, ORDER = 32, PENCIL_COLUMNS = 48, LONGEST_BAND = 4096 };
// A band is followed until this little of its energy is left.
static const double END_DB = -40;
// An eigenvalue counts as signal when it passes the median, and the largest, by these factors.
static const double OVER_MEDIAN = 4, OVER_LARGEST = 1e-9;

// Gives at most ORDER roots in the z plane.
typedef rd_roots band_method(const double *samples, int count);

static rd_roots predict(const double *samples, int count) {
  int order = rd_min(ORDER, count / 3);
  rd_polynomial a = rd_polynomial_new(order + 1);
  rd_levinson(rd_autocorrelation(samples, count, order, 0), order, a.values, NULL);
  return rd_polynomial_roots(a);
}

static rd_roots prony(const double *samples, int count) {
  int order = rd_min(ORDER, count / 3);
  return rd_polynomial_roots(rd_prony(samples, count, order - 1, order).a);
}

// The leading singular vectors of the Hankel matrix span the modes, so the matrix that shifts them
// by a sample has the poles as its eigenvalues.
static rd_roots pencil(const double *samples, int count) {
  int size = rd_min(PENCIL_COLUMNS, count / 2);
  rd_matrix gram = rd_matrix_new(size, size);
  for (int i = 0; i < size; i++) {
    for (int j = 0; j <= i; j++)
      RD_AT(gram, i, j) = RD_AT(gram, j, i) = rd_dot(samples + i, samples + j, count - size + 1);
  }
  rd_symmetric eigen = rd_symmetric_eigen(gram);
  double least = fmax(OVER_MEDIAN * eigen.values[size / 2], OVER_LARGEST * eigen.values[size - 1]);
  int rank = 0;
  while (rank < size / 2 && eigen.values[size - 1 - rank] > least) rank++;
  rd_matrix earlier = rd_transpose(rd_block(eigen.vectors, size - rank, 0, rank, size - 1));
  rd_matrix later = rd_transpose(rd_block(eigen.vectors, size - rank, 1, rank, size - 1));
  return (rd_roots){.count = rank, .values = rd_eigenvalues(rd_least_squares(earlier, later, 0).x)};
}

// A band of `width` bins lies in the middle half of its new spectrum, between smooth skirts.
static void cut_band(const rd_complex *spectrum, int last, int first, int width, rd_complex *band) {
  for (int k = 0; k <= 2 * width; k++) {
    double skirt = sin(RD_PI * fmin(0.5, (double)rd_min(k, 2 * width - k) / width));
    int bin = first + k;
    int mirrored = bin < 0 ? -bin : rd_min(bin, 2 * last - bin);
    band[k] = skirt * skirt * (bin == mirrored ? spectrum[bin] : conj(spectrum[mirrored]));
  }
}

static rd_roots poles_by_bands(const rd_recording *sound, int wanted, band_method *method) {
  int bands = 2;
  while (bands < rd_max(FEWEST_BANDS, wanted / MODES_PER_BAND) &&
         bands * SAMPLES_PER_BAND < sound->length)
    bands *= 2;
  int step = bands / 2;
  int width = rd_fft_size(0.6 * sound->length / bands);
  int size = 2 * bands * width;
  rd_complex *spectrum = RD_NEW(rd_complex, size / 2.0 + 1);
  rd_real_fft_forward(rd_real_fft_new(size), sound->samples, sound->length, spectrum);
  rd_real_fft *plan = rd_real_fft_new(4 * width);
  rd_complex *band = RD_NEW(rd_complex, 2 * width + 1);
  double *samples = RD_NEW(double, 4 * width);
  rd_roots poles = rd_roots_new(bands * ORDER);
  int usable = rd_min(sound->length / step - 2 * SETTLING, LONGEST_BAND);

  for (int i = 0; i < bands && usable >= SETTLING; i++) {
    rd_mark mark = rd_arena_mark();
    int first = i * width - width / 2;
    cut_band(spectrum, size / 2, first, width, band);
    rd_real_fft_inverse(plan, band, samples);
    int count =
        rd_max(rd_decay_length(samples + SETTLING, usable, END_DB), rd_min(usable, 3 * ORDER));
    rd_roots roots = method(samples + SETTLING, count);
    for (int k = 0; k < roots.count; k++) {
      double angle = carg(roots.values[k]);
      // Neighbours overlap a little, so that a mode on the border is not lost to both.
      if (fabs(angle - RD_PI / 2) > 0.255 * RD_PI) continue;
      poles.values[poles.count++] = rd_cmplx(log(rd_norm(roots.values[k])) / 2 / step,
                                             RD_TWO_PI * first / size + angle / step);
    }
    rd_release(mark);
  }
  return poles;
}

rd_roots rd_poles_by_prediction(const rd_recording *sound, int wanted) {
  return poles_by_bands(sound, wanted, predict);
}

rd_roots rd_poles_by_prony(const rd_recording *sound, int wanted) {
  return poles_by_bands(sound, wanted, prony);
}

rd_roots rd_poles_by_pencil(const rd_recording *sound, int wanted) {
  return poles_by_bands(sound, wanted, pencil);
}
