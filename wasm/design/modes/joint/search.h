// The joint fit: finds the modes that explain most of a recording.
#pragma once

#include "design/modes/joint/survey.h"

// No amplitude passes this many times the recording's peak. A sound that swells needs modes well
// above its peak that cancel at first; but such modes come apart, loudly, when they are retuned.
#define RD_LARGEST_AMPLITUDE 12.0

// What a fit seeks besides the least error.
typedef struct {
  double ridge;             // in shares of the error, for an amplitude as large as the peak
  double duration_exponent; // see rd_duration_weight
  double decay_safety;      // see rd_bound_decays
  double lowest_hertz;
  double nyquist_margin; // that a pole keeps, in radians for each neper of its decay
  bool ignores_rumble;   // see rd_find_rumble
} rd_objective;

extern const rd_objective rd_flat_objective, rd_perceptual_objective;

typedef struct {
  int max_modes;
  rd_objective objective;
  double clipping;     // the level of the samples to restore; 0 for none
  rd_recording before; // what precedes the onset, if anything
  bool keeps_hum;
  bool is_hasty; // takes half as many rounds, which costs little where there are hundreds of modes
  bool bounds_tails; // see rd_bound_tails
  bool reports_progress;
  double progress;
} rd_search;

// A fit with the given poles, and room for the search. Samples from `natural_length` on are faded.
rd_fit rd_start_search(const rd_search *search, rd_recording sound, rd_metric metric,
                       int natural_length, const rd_modes *start);

// Adds modes until there are `count`, or the rest is noise.
void rd_grow_modes(rd_fit *fit, rd_search *search, int count);

// Trades the least useful modes for better ones, and finishes the fit. Returns as rd_bound_decays.
int rd_polish_modes(rd_fit *fit, rd_search *search);

// Finishes a fit whose poles are given: keeps the most useful, and moves none but to bound its
// decay.
int rd_select_modes(rd_fit *fit, rd_search *search);
