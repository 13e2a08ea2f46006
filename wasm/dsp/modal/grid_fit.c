#include "dsp/modal/grid_fit.h"

// Four pairs of bins, and then the right-hand sides: four terms of one parity.
enum { HALF_BLOCK = RD_BLOCK / 2, PAIRS = 4, COLUMNS = 2 * PAIRS };

// The Kaiser-Bessel shape that suits 8 bins and twofold oversampling.
#define BETA 18.64

// The series stops short of y^8. Within a cell, |y| <= pi / 4, these multiples of 1, y^2, y^4 and
// y^6 stand in for it best: they leave only a Chebyshev polynomial.
static const double in_place_of_eighth[] = {-0.0011311, 0.058679, -0.47563, 1.2337};

static double kernel_transform(double time) {
  double reach = PAIRS * RD_PI / 2 * time;
  double root = sqrt(BETA * BETA - reach * reach);
  return exp(root) / root;
}

// Each row is a normal equation followed by its right-hand sides, which become the solutions.
__attribute__((minsize)) static void eliminate(double rows[PAIRS][COLUMNS]) {
  for (int pivot = 0; pivot < PAIRS; pivot++) {
    for (int row = 0; row < PAIRS; row++) {
      double factor = (rows[row][pivot] - (row == pivot)) / rows[pivot][pivot];
      for (int column = 0; column < COLUMNS; column++)
        rows[row][column] -= factor * rows[pivot][column];
    }
  }
}

// Fits each term (i t)^m / m! of the exponential by least squares. A pair of bins about the carrier
// makes a cosine for an even term, and i times a sine for an odd one.
__attribute__((minsize)) void rd_grid_fit_compute(rd_grid_fit *fit) {
  for (int parity = 0; parity < 2; parity++) {
    double rows[PAIRS][COLUMNS] = {0};
    for (int n = 0; n <= RD_BLOCK; n++) {
      double time = (double)n / HALF_BLOCK - 1;
      double taper = kernel_transform(0) / kernel_transform(time);
      if (n < RD_BLOCK) fit->taper[n] = (float)taper;
      double values[COLUMNS];
      double term = parity ? time : 1;
      for (int j = 0, m = parity; j < PAIRS; j++, m += 2) {
        values[j] = 2 * taper * cos(RD_PI / 2 * ((j + 0.5) * time - parity));
        values[PAIRS + j] = term;
        term *= -time * time / ((m + 1) * (m + 2));
      }
      // What is left in `term` is that of y^8, or of y times that.
      for (int k = 0; k < PAIRS; k++) values[PAIRS + k] += term * in_place_of_eighth[k];
      for (int j = 0; j < PAIRS; j++) {
        for (int k = 0; k < COLUMNS; k++) rows[j][k] += values[j] * values[k];
      }
    }
    eliminate(rows);
    for (int k = 0; k < PAIRS; k++) {
      for (int j = 0; j < PAIRS; j++) {
        fit->to_bins[parity][k][j] = fit->from_bins[parity][j][k] = (float)rows[j][PAIRS + k];
      }
    }
  }
}
