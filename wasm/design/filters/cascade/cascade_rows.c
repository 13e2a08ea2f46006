#include "design/core/arena.h"
#include "design/filters/cascade/cascade.h"

// The difference of the centres, in bandwidths, and that of the dampings.
double rd_quadratic_distance(const rd_biquads *cascade, int zero, int pole) {
  const double *above = RD_SECTION(cascade, zero) + RD_ZERO_CENTRE;
  const double *below = RD_SECTION(cascade, pole) + RD_POLE_CENTRE;
  double width = exp(above[RD_DAMPING]) + exp(below[RD_DAMPING]);
  double shift = above[RD_CENTRE] - below[RD_CENTRE];
  double depth = above[RD_DAMPING] - below[RD_DAMPING];
  // Roughly the integral of the squared level of their ratio, over the log axis.
  return fmin(width, 4) * depth * depth / 4 + shift * shift * (4 + 4 / (width + fabs(shift)));
}

// The bilinear transform, s = (1 - 1/z) / (1 + 1/z).
static void write_quadratic(const double *quadratic, int signs, double *row) {
  rd_quadratic q = rd_quadratic_of(quadratic, signs);
  row[0] = 1 + q.linear + q.constant;
  row[1] = 2 * (q.constant - 1);
  row[2] = 1 - q.linear + q.constant;
}

// The inverse, less the gain. A root at dc or at Nyquist is moved just off it.
static void read_quadratic(const double *row, double *quadratic, uint8_t *signs) {
  double tiny = 1e-14 * rd_largest(row, 3) + 1e-300;
  double square = row[0] - row[1] + row[2];
  if (fabs(square) < tiny) square = copysign(tiny, row[0]);
  double constant = (row[0] + row[1] + row[2]) / square;
  double linear = 2 * (row[0] - row[2]) / square;
  quadratic[RD_CENTRE] = log(fabs(constant) + 1e-20) / 2;
  quadratic[RD_DAMPING] = log(fabs(linear) + 1e-20) - quadratic[RD_CENTRE];
  *signs = (constant < 0 ? RD_NEGATIVE_CENTRE : 0) | (linear < 0 ? RD_NEGATIVE_DAMPING : 0);
}

// The sharpest poles choose their zeros first, so that no section has more gain than it must. Rows
// go from the broadest to the sharpest, and the first carries the gain.
rd_matrix rd_cascade_to_rows(const rd_biquads *cascade) {
  int count = cascade->count;
  rd_matrix rows = rd_matrix_new(count, 6);
  double *dampings = RD_NEW(double, count);
  bool *is_taken = RD_NEW(bool, count);
  for (int i = 0; i < count; i++) dampings[i] = RD_SECTION(cascade, i)[RD_POLE_DAMPING];
  const int *order = rd_sort_order(dampings, count);
  for (int rank = 0; rank < count; rank++) {
    int pole = order[rank];
    int zero = -1;
    for (int i = 0; i < count; i++) {
      if (is_taken[i]) continue;
      if (zero < 0 ||
          rd_quadratic_distance(cascade, i, pole) < rd_quadratic_distance(cascade, zero, pole))
        zero = i;
    }
    is_taken[zero] = true;
    double *row = RD_ROW(rows, count - 1 - rank);
    write_quadratic(RD_SECTION(cascade, zero) + RD_ZERO_CENTRE, cascade->signs[zero], row);
    write_quadratic(RD_SECTION(cascade, pole) + RD_POLE_CENTRE, 0, row + 3);
    rd_scale(row, 1 / row[3], 6);
    row[3] = 1;
  }
  double gain = exp(cascade->values[RD_FIT_GAIN] / (2 * RD_DB_PER_LOG_POWER));
  rd_scale(rows.values, copysign(gain, cos(cascade->values[RD_FIT_OFFSET])), 3);
  return rows;
}

void rd_cascade_from_rows(rd_biquads *cascade, rd_matrix rows, bool keep_signs) {
  *cascade = (rd_biquads){.count = rows.rows};
  for (int i = 0; i < rows.rows; i++) {
    double *section = RD_SECTION(cascade, i);
    uint8_t signs = 0;
    read_quadratic(RD_ROW(rows, i) + 3, section + RD_POLE_CENTRE, &signs);
    read_quadratic(RD_ROW(rows, i), section + RD_ZERO_CENTRE, &signs);
    cascade->signs[i] = keep_signs ? signs : 0;
  }
}
