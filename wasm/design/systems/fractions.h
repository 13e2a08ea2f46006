// Partial fractions, and the parallel and modal forms that are made of them.
#pragma once

#include "design/systems/forms.h"

// residue / (s - pole)^power, or residue / (1 - pole / z)^power. A pole above the axis stands for
// its conjugate term too.
typedef struct {
  rd_complex pole, residue;
  int power;
} rd_term;

// The terms of a repeated pole follow each other, in powers from 1 up.
typedef struct {
  int count;
  rd_term *terms;
  rd_polynomial direct; // it may be empty
} rd_expansion;

// Fails with NO_SOLUTION when the terms cancel so far that their sum is not the system.
rd_expansion rd_expand(const rd_system *system);
// One expansion for each output of a system with one input. All have the same poles.
rd_expansion *rd_expand_outputs(const rd_system *system);

rd_system *rd_bank_of(rd_expansion expansion, double sample_rate);
// An analog system is sampled at `sample_rate`, by impulse invariance.
rd_system *rd_modal_of(const rd_system *system, double sample_rate);

// The digital pole of a mode: exactly real at dc and at half the sample rate.
rd_complex rd_mode_pole(const rd_system *model, int mode);
// The sum, or 0 if it is only the rounding error of its terms. This is how a delay survives.
double rd_clean_sum(const double *terms, int count);
// Fails if a pole or zero (the `noun`) would alias.
void rd_require_below_nyquist(rd_complex root, double sample_rate, const char *noun,
                              const char *advice);
