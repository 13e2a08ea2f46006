// A cascade of biquads fitted to a measurement by nonlinear least squares on its error in dB.
//
// The work is done on the bilinear axis s = j tan(omega / 2), where a section is one quadratic
// s^2 + damping * centre * s + centre^2 over another. The parameters are the logs of `centre` and
// `damping`, so every value of them is stable and minimum phase, and two real roots (damping above
// 2) turn smoothly into a complex pair.
#pragma once

#include "design/filters/measured/measurement.h"
#include "design/linalg/matrix.h"

enum { RD_MAX_FIT_SECTIONS = 64 };

// The parameters: a constant phase, a delay in samples, the gain in dB, and then those of each
// section.
enum { RD_FIT_OFFSET, RD_FIT_DELAY, RD_FIT_GAIN, RD_FIT_FIRST_SECTION };
enum { RD_ZERO_CENTRE, RD_ZERO_DAMPING, RD_POLE_CENTRE, RD_POLE_DAMPING, RD_PER_SECTION };
// The same within either quadratic.
enum { RD_CENTRE, RD_DAMPING };
#define RD_SECTION(cascade, i) ((cascade)->values + RD_FIT_FIRST_SECTION + RD_PER_SECTION * (i))

// To follow a measured phase, zeros may leave the unit circle: these flags negate the middle and
// the last term of a numerator.
enum { RD_NEGATIVE_DAMPING = 1, RD_NEGATIVE_CENTRE = 2 };

// s^2 + linear s + constant
typedef struct {
  double constant, linear;
} rd_quadratic;

static inline rd_quadratic rd_quadratic_of(const double *parameters, int signs) {
  double centre = exp(parameters[RD_CENTRE]);
  return (rd_quadratic){
      .constant = centre * (signs & RD_NEGATIVE_CENTRE ? -centre : centre),
      .linear = exp(parameters[RD_DAMPING]) * (signs & RD_NEGATIVE_DAMPING ? -centre : centre),
  };
}

typedef struct {
  int count;
  double cost; // the weighted mean square error, on the grid that it was last refined on
  // The search holds one section more than it keeps.
  double values[RD_FIT_FIRST_SECTION + RD_PER_SECTION * (RD_MAX_FIT_SECTIONS + 1)];
  uint8_t signs[RD_MAX_FIT_SECTIONS + 1];
} rd_biquads;

// The measurement at points in the band, followed by guard points outside it. At those any level
// from `lowest` to `highest` is free of error; in the band the two are equal.
typedef struct {
  int inside, count; // both even
  int errors;        // `count` levels, and then `inside` phases if those are fitted
  double *tangents, *omegas, *lowest, *highest, *phases;
  double *scales;   // square roots of the weights, whose sum in the band is 1
  double low, high; // the band, as logs of the tangent
  double step;      // between points, on that axis
  bool wraps;       // whether errors in phase are taken modulo 2 pi
  int first_free;   // the parameters before this one are held
} rd_fit_grid;

rd_fit_grid rd_fit_grid_new(const rd_measurement *measured, int inside);

// Moves a quadratic to where the grid can see what it does.
void rd_confine_quadratic(const rd_fit_grid *grid, double *quadratic, bool is_zero);

// Writes the grid's weighted errors, and gives the sum of their squares.
double rd_cascade_errors(const rd_fit_grid *grid, const rd_biquads *cascade, double *errors);

// Sets the gain, the delay and the constant phase to their best values, as is due after any change
// of the sections. A constant phase that is held moves by whole multiples of pi.
void rd_recentre_cascade(const rd_fit_grid *grid, rd_biquads *cascade);

// Takes at most `steps` Levenberg-Marquardt steps, and stops once they gain less than `tolerance`
// of the cost.
void rd_refine_cascade(const rd_fit_grid *grid, rd_biquads *cascade, int steps, double tolerance);

// Finds `sections` sections, or the fewest that reach an RMS error of `enough_db` if that is above
// 0. `cascade` holds an earlier result to start from, or no sections.
void rd_search_cascade(const rd_measurement *measured, rd_biquads *cascade, int sections,
                       double enough_db);

// To and from rows of b0, b1, b2, a0, a1, a2. Reading leaves the gain to be found again.
rd_matrix rd_cascade_to_rows(const rd_biquads *cascade);
void rd_cascade_from_rows(rd_biquads *cascade, rd_matrix rows, bool keep_signs);

// How unlike the numerator of one section and the denominator of another are; 0 if they cancel.
double rd_quadratic_distance(const rd_biquads *cascade, int zero, int pole);
