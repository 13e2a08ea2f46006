// Partial fractions, and the parallel bank that is made of them.
#pragma once

#include "design/systems/forms/system.h"

// residue / (s - pole)^power, or residue / (1 - pole / z)^power. A pole above the axis stands for
// its conjugate term too.
typedef struct {
  rd_complex pole, residue;
  int power;
} rd_fraction;

// The terms of a repeated pole follow each other, in powers from 1 up.
typedef struct {
  int count;
  rd_fraction *terms;
  rd_polynomial direct; // it may be empty
} rd_expansion;

rd_system *rd_bank_of(rd_expansion expansion, double sample_rate);
