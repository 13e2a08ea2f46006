// From analog to digital. Each method takes an analog system and gives a digital one.
#pragma once

#include "design/systems/forms/system.h"

// A method that is linear in the system, so that it can be applied to a bank section by section.
typedef struct {
  double sample_rate;
  bool samples_states, holds_input;
  // Otherwise s = (z - 1) / (step (weight z + 1 - weight)).
  double step, weight;
} rd_linear_method;

// Keeps state space and banks as they are, and gives zpk for the other kinds.
const rd_system *rd_apply_linear_method(const rd_system *analog, const rd_linear_method *method);

// Impulse invariance, scaled by the sampling interval, or the zero-order hold. Gives state space.
rd_system *rd_sample_states(const rd_system *analog, double sample_rate, bool holds_input);

// exp(root / sample_rate), for each root.
rd_roots rd_map_roots(rd_roots roots, int capacity, double sample_rate);

// The matched z transform of a zpk system, with its gain kept at `frequency` Hz. A negative
// frequency asks for a suitable one. Gives zpk.
rd_system *rd_matched_z(const rd_system *zpk, double sample_rate, double frequency);

// The system with the given digital poles whose response is nearest that of `analog`, in the
// least-squares sense, from 0 to `bandwidth` Hz. Gives zpk.
rd_system *rd_optimal_zeros(const rd_system *analog, rd_roots poles, double sample_rate,
                            double bandwidth);

// The sampled impulse response as an FIR filter. A `length` of 0 asks for one that suits the decay.
// `taper` is the fraction of it that fades out.
rd_system *rd_sampled_response(const rd_system *analog, double sample_rate, int length,
                               double taper, bool is_bandlimited);
