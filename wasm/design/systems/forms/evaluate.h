// The transfer function at points of the plane, from each kind as it stands.
#pragma once

#include "design/systems/forms/system.h"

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

// Of one input and one output. Frequencies are in Hz, and the response at a pole is infinite.
rd_complex *rd_frequency_response(const rd_system *system, const double *frequencies, int count);
