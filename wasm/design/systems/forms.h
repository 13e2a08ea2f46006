// The routes between kinds, and what they share. For this folder; others use system.h.
#pragma once

#include "design/linalg/complex_matrix.h"
#include "design/systems/system.h"

// Fails where rd_put_matrix would put an infinite entry.
void rd_put_finite_matrix(const char *key, rd_matrix block);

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

rd_roots rd_roots_new(int capacity);
// Adds a real root, or one above the axis and its conjugate. One below the axis is passed over.
void rd_add_root(rd_roots *roots, rd_complex root);
void rd_add_roots(rd_roots *roots, rd_roots more);
// Adds what a real root or a pair maps to, even if the pair's image lands on or below the axis.
void rd_add_image(rd_roots *roots, rd_complex image, bool is_of_pair);
// Multiplies the gain of a zpk system, which cannot overflow.
void rd_scale_gain(rd_system *zpk, double factor);
// Makes the roots at the origin that a digital zpk system has as both zeros and poles cancel.
void rd_cancel_origin(rd_system *zpk);
// How far a pole lies inside the stable region; negative outside.
double rd_margin(rd_complex pole, bool is_digital);
// Whether a pole is on the edge of that region, to rounding error. `scale` is the largest pole's
// size.
bool rd_is_lossless(rd_complex pole, bool is_digital, double scale);
double rd_largest_root(rd_roots roots);

void rd_require_order(int order);
void rd_require_single(const rd_system *system);
void rd_require_digital(const rd_system *system);
// Refuses a call that would take more than some seconds. `what` names the product that counts.
void rd_require_work(double work, const char *what);
_Noreturn void rd_fail_improper(bool is_digital);
_Noreturn void rd_fail_overflow(void);

// A new zpk system, whose gain may have an exponent.
rd_system *rd_factor(const rd_system *system);
rd_system *rd_factor_state_space(const rd_system *ss);

// A section of a cascade by its roots. Missing zeros or poles are infinite.
typedef struct {
  int order; // 1 or 2
  rd_complex zeros[2], poles[2];
  double gain;
} rd_stage;

typedef struct {
  int count;
  rd_stage *stages;
} rd_cascade;

// Pairs poles with their nearest zeros, then orders and scales. A constant is one stage of order 0.
rd_cascade rd_plan_cascade(const rd_system *zpk);
void rd_order_cascade(rd_cascade cascade, const rd_system *zpk);

const rd_system *rd_realize(const rd_system *system);
rd_system *rd_transposed(const rd_system *ss);
rd_system *rd_subsystem(const rd_system *ss, int output, int input);
// The same system with its states permuted and scaled, and with A also in Hessenberg form.
rd_system *rd_balanced(const rd_system *ss);
rd_system *rd_hessenberg_form(const rd_system *ss);

// Merges roots that rounding has split, which then equal each other exactly. `source` is the
// polynomial that they were found from, or is empty.
void rd_merge_repeats(rd_roots roots, rd_polynomial source, bool is_digital);

// In falling powers of s, or rising powers of 1/z.
rd_complex rd_evaluate_polynomial(rd_polynomial p, rd_complex x, bool is_digital);
// Of one point of a response, in terms of an inner product.
double rd_response_cost(const rd_system *system);
// The transfer function at points of the s or z plane.
rd_complex *rd_evaluate(const rd_system *system, const rd_complex *points, int count);
// Writes (x I - A)^-1 B, for a system in Hessenberg form. False at a pole.
bool rd_state_response(const rd_system *hessenberg, rd_complex x, rd_complex *states);
// Where a frequency in Hz lies in the system's plane.
rd_complex rd_point_at(const rd_system *system, double frequency);
// Points just off the frequency axis, at up to `most` of the roots' frequencies and across the
// band.
rd_roots rd_probes(rd_roots roots, bool is_digital, int most);
// The largest difference of two responses at the probes of `poles`, over the peak of the first.
double rd_mismatch(const rd_system *system, const rd_system *other, rd_roots poles);

// Writes one sample's output and advances the state. `scratch` is as long as the state.
void rd_step(const rd_system *ss, double *state, const double *input, double *output,
             double *scratch);

// `second` follows `first`. Both are state space.
rd_system *rd_series(const rd_system *first, const rd_system *second);
