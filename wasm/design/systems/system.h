// Linear systems of every kind: reading, converting, analysing and replying.
//
// Systems live in the arena. No function changes one that it is given, and a result may share
// memory with its source, or be it. What cannot be done ends the call with a message for the user.
#pragma once

#include "design/linalg/polynomial.h"

// Of anything that needs roots or a state matrix. Responses need neither.
enum { RD_MAX_ORDER = RD_MAX_ROOTS };
enum { RD_MAX_TAPS = 1 << 20 };

typedef enum { RD_TF, RD_ZPK, RD_SOS, RD_PARALLEL, RD_SS, RD_MODAL } rd_kind;

// b / a, in falling powers of s or rising powers of 1/z. The two may differ in length.
typedef struct {
  rd_polynomial b, a;
} rd_section;

// Output c is the sum over the modes of Re(weights[mode * channels + c] * exp(exponents[mode] *
// t)).
typedef struct {
  int count, channels;
  rd_complex *exponents; // per second, with an imaginary part of at least 0
  rd_complex *weights;
} rd_mode_set;

typedef struct {
  rd_kind kind;
  double sample_rate; // 0 for an analog system

  int section_count; // tf: 1. sos: each b and a has 3 coefficients. parallel: 3 or more, as many in
                     // b as in a
  rd_section *sections;
  rd_polynomial direct; // parallel; it may be empty

  rd_roots zeros, poles; // zpk
  double gain;
  int gain_exponent; // a further factor of 2^gain_exponent; 0 in what rd_convert gives

  rd_matrix A, B, C, D; // ss

  rd_mode_set modes; // modal
} rd_system;

static inline bool rd_is_digital(const rd_system *system) {
  return system->sample_rate > 0;
}

// Empty but for these fields, with room for `section_count` sections.
rd_system *rd_system_new(rd_kind kind, double sample_rate, int section_count);
// These two keep the memory that they are given.
rd_system *rd_tf_new(rd_polynomial b, rd_polynomial a, double sample_rate);
rd_system *rd_zpk_new(rd_roots zeros, rd_roots poles, double gain, double sample_rate);
// From rows of [b0, b1, b2, a0, a1, a2].
rd_system *rd_sos_new(const double *rows, int count, double sample_rate);

// Reads what the `system` check sends. In a digital system, every a[0] is then other than 0. Modes
// above half the sample rate are left out.
const rd_system *rd_get_system(const rd_value *record, const char *key);
rd_kind rd_get_kind(const rd_value *record, const char *key);
void rd_put_system(const char *key, const rd_system *system);

int rd_input_count(const rd_system *system);
int rd_output_count(const rd_system *system);

// A system that is of that kind already comes back as it is. Otherwise each denominator leads with
// 1, and a cascade is paired, ordered and scaled for low noise. A modal model needs a digital
// system.
const rd_system *rd_convert(const rd_system *system, rd_kind kind);

// The poles of an FIR filter cost no root finding.
rd_roots rd_poles(const rd_system *system);

// Marginal means lossless: poles on the boundary, to rounding error, but none coupled to its twin.
// `worst` gets the pole that decides a verdict other than stable.
typedef enum { RD_IS_STABLE, RD_IS_MARGINAL, RD_IS_UNSTABLE } rd_verdict;
rd_verdict rd_stability(const rd_system *system, rd_complex *worst);

// Of one input and one output. Frequencies are in Hz, and the response at a pole is infinite.
rd_complex *rd_frequency_response(const rd_system *system, const double *frequencies, int count);
double *rd_impulse_response(const rd_system *system, int length);
// Runs samples through a digital section in place, from rest.
void rd_filter_section(rd_section section, double *samples, int count);
