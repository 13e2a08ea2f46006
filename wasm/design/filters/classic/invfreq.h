// Equation-error fits to a complex frequency response, by QR.
#pragma once

#include "design/filters/classic/ratio.h"

typedef struct {
  int count;
  const double *omegas; // radians a sample; radians a second for rd_invfreqs
  const rd_complex *response;
  const double *weights; // of the squared error, as in MATLAB; NULL for equal ones
} rd_response_points;

// Minimizes the sum of weight * |A H - B|^2. Each of the `iterations` (Steiglitz and McBride)
// divides the weights by the last |A|^2, which leads towards the least weighted |H - B/A|^2; the
// pass that comes closest is returned. The result may be unstable: see rd_stabilize.
rd_ratio rd_invfreqz(rd_response_points points, int nb, int na, int iterations);

// The same for an analog filter. Both lists are in falling powers of s, and a[0] is 1.
rd_ratio rd_invfreqs(rd_response_points points, int nb, int na, int iterations);
