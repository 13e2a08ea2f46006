// The resonators of a body model (web/lib/models/body.js), in double precision.
#pragma once

#include "common/specs.h"
#include "design/modes/sound/synthesis.h"

typedef struct {
  rd_modes modes;     // of one channel; only the parallel form has amplitudes
  double *isolations; // only the series form has them: r in A(z/r) / A(z)
  double *gains;      // on what each resonator adds, or NULL for 1
  double direct;
} rd_resonators;

// The series form with one isolation for all.
rd_resonators rd_series_resonators(rd_modes modes, double isolation);

// The same filter in parallel form. Fails if two resonators are too nearly the same.
rd_resonators rd_parallel_resonators(const rd_resonators *series, double sample_rate);

// In place: through the resonators; and through the inverse of a series form, A(z) / A(z/r).
void rd_resonate(const rd_resonators *resonators, double *samples, int count);
void rd_inverse_filter(const rd_resonators *series, double *samples, int count);

// Above this gain, not even double precision can undo the inverse filter.
#define RD_LARGEST_SERIES_GAIN 1e10

// The gain at one frequency; and the largest at dc or at the frequency of a resonator.
double rd_series_gain_at(const rd_resonators *series, double angle);
double rd_series_gain(const rd_resonators *series);

// [b0, b1, b2, 1, a1, a2] of one resonator, in either form.
enum { RD_SECTION_SIZE = 6 };
void rd_resonator_section(const rd_resonators *resonators, int index, double *section);

rd_modes rd_modes_of_resonators(const rd_resonator_spec *resonators, int count, double sample_rate);
// Those of one output.
rd_resonators rd_resonators_of_body(const rd_body_spec *body, int channel);

// Its excitation, or an impulse if it has none, through those. Fails if that overflows.
double *rd_body_response(const rd_body_spec *body, int channel, int length);
