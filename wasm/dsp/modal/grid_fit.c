#include "dsp/modal/grid_fit.h"

// The Kaiser-Bessel shape that suits 8 bins and twofold oversampling.
#define BETA 18.64

// Least-squares fits of the exponential's terms under the taper, from scripts/fit-grid.py.
static const float weights[2][4][4] = {
    {
        {3.76105261e-01F, 1.15614859e-01F, 8.23804186e-03F, 4.18521813e-05F},
        {-6.35305615e-02F, 4.53220022e-02F, 1.77512331e-02F, 4.57212522e-04F},
        {4.85307179e-03F, -6.67860649e-03F, 1.42407099e-03F, 4.01671360e-04F},
        {-2.11448919e-04F, 3.78194150e-04F, -2.06864114e-04F, 3.99499727e-05F},
    },
    {
        {1.36720535e-01F, 1.34668231e-01F, 1.88827375e-02F, 2.11602030e-04F},
        {-2.73861814e-02F, -5.87896488e-03F, 8.23344237e-03F, 5.50694714e-04F},
        {2.62756707e-03F, -7.00569803e-04F, -3.51281661e-04F, 1.75966094e-04F},
        {-1.75863324e-04F, 1.00250884e-04F, -2.91713577e-05F, 2.86343962e-06F},
    },
};

void rd_grid_fit_compute(rd_grid_fit *fit) {
  for (int n = 0; n < RD_BLOCK; n++) {
    double reach = RD_TWO_PI * (2.0 * n / RD_BLOCK - 1);
    double root = sqrt(BETA * BETA - reach * reach);
    fit->taper[n] = (float)(exp(BETA - root) * root / BETA);
  }
  for (int entry = 0; entry < 2 * 4 * 4; entry++) {
    int parity = entry / 16, k = entry / 4 % 4, j = entry % 4;
    ((float *)&fit->to_bins[parity][k])[j] = weights[parity][k][j];
    ((float *)&fit->from_bins[parity][j])[k] = weights[parity][k][j];
  }
}
