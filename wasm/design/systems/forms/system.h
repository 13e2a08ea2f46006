// Linear systems of every kind, as they are held.
//
// Systems live in the arena. No function changes one that it is given, and a result may share
// memory with its source, or be it. What cannot be done ends the call with a message for the user.
#pragma once

#include "common/specs.h"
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

// Modes above half the sample rate are left out.
rd_mode_set rd_mode_set_of(const rd_modal_spec *model);

// All zeros.
rd_system *rd_ss_new(int states, int inputs, int outputs, double sample_rate);
// One section, or the direct polynomial, of a cascade or a bank as a system of its own. Index
// `section_count` is the direct polynomial.
rd_system *rd_part(const rd_system *system, int index);
// A copy with b and a of one length, as short as it can be. Read as falling powers, they are then
// the numerator and denominator in s or in z alike.
rd_section rd_align(rd_section section, bool is_digital);
// A copy of an aligned section, padded to at least three coefficients.
rd_section rd_pad(rd_section section, bool is_digital);
// Adds to a sum of direct polynomials, which may be empty.
rd_polynomial rd_polynomial_sum(rd_polynomial p, rd_polynomial q, bool is_digital);

int rd_input_count(const rd_system *system);
int rd_output_count(const rd_system *system);

void rd_require_order(int order);
void rd_require_single(const rd_system *system);
void rd_require_digital(const rd_system *system);
// Refuses a call that would take more than some seconds. `what` names the product that counts.
void rd_require_work(double work, const char *what);
_Noreturn void rd_fail_improper(bool is_digital);
_Noreturn void rd_fail_overflow(void);
