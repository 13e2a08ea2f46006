#include "dsp/modal/grid_fit.h"

enum { HALF_BLOCK = RD_BLOCK / 2 };

// The Kaiser-Bessel shape that suits 8 bins and twofold oversampling.
#define BETA 18.64

static double kernel_transform(double time) {
  double reach = RD_GRID_PAIRS * RD_PI / 2 * time;
  double root = sqrt(BETA * BETA - reach * reach);
  return exp(root) / root;
}

// Each row is a normal equation followed by its right-hand sides, which become the solutions.
static void eliminate(double rows[RD_GRID_PAIRS][RD_GRID_PAIRS + RD_GRID_TERMS]) {
  for (int pivot = 0; pivot < RD_GRID_PAIRS; pivot++) {
    for (int row = 0; row < RD_GRID_PAIRS; row++) {
      double factor = (rows[row][pivot] - (row == pivot)) / rows[pivot][pivot];
      for (int column = 0; column < RD_GRID_PAIRS + RD_GRID_TERMS; column++) {
        rows[row][column] -= factor * rows[pivot][column];
      }
    }
  }
}

// Fits each term (i t)^m / m! of the exponential by least squares. A pair of bins about the carrier
// makes a cosine for an even term, and i times a sine for an odd one.
__attribute__((cold, minsize)) void rd_grid_fit_compute(rd_grid_fit *fit) {
  for (int parity = 0; parity < 2; parity++) {
    double rows[RD_GRID_PAIRS][RD_GRID_PAIRS + RD_GRID_TERMS] = {0};
    for (int n = 0; n <= RD_BLOCK; n++) {
      double time = (double)n / HALF_BLOCK - 1;
      double taper = kernel_transform(0) / kernel_transform(time);
      if (n < RD_BLOCK) fit->taper[n] = (float)taper;
      double values[RD_GRID_PAIRS + RD_GRID_TERMS];
      for (int j = 0; j < RD_GRID_PAIRS; j++) {
        values[j] = 2 * taper * cos(RD_PI / 2 * ((j + 0.5) * time - parity));
      }
      double term = 1;
      for (int m = 0; m < RD_GRID_TERMS; m++) {
        values[RD_GRID_PAIRS + m] = m % 4 < 2 ? term : -term;
        term *= time / (m + 1);
      }
      for (int j = 0; j < RD_GRID_PAIRS; j++) {
        for (int k = 0; k < RD_GRID_PAIRS + RD_GRID_TERMS; k++) rows[j][k] += values[j] * values[k];
      }
    }
    eliminate(rows);
    for (int m = parity; m < RD_GRID_TERMS; m += 2) {
      for (int j = 0; j < RD_GRID_PAIRS; j++) fit->series[m][j] = (float)rows[j][RD_GRID_PAIRS + m];
    }
  }
}
