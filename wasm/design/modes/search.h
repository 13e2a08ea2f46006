// The joint fit: finds the modes that explain most of a recording.
#pragma once

#include "design/modes/survey.h"

// No amplitude passes this many times the recording's peak.
#define RD_LARGEST_AMPLITUDE 12.0
// For fits that seek the least error.
#define RD_LIGHT_RESTRAINT 1e-4
#define RD_LOWEST_HERTZ 7.0

typedef struct {
  int max_modes;
  double restraint;    // the share of the error that an amplitude as large as the peak must save
  double clipping;     // samples at this level only say that the sound was no quieter; 0 for none
  rd_recording before; // what precedes the onset, if anything
  bool reports_progress;
  double progress;
} rd_search;

// How many terms a fit needs room for.
int rd_search_capacity(int max_modes);

// Solves the amplitudes of modes that were added from elsewhere.
void rd_adopt_poles(rd_fit *fit, const rd_search *search);

// Adds modes until there are `count`, or the rest is noise.
void rd_grow_modes(rd_fit *fit, rd_search *search, int count);

// Trades the least useful modes for better ones, and finishes the fit. Returns as rd_bound_decays.
int rd_polish_modes(rd_fit *fit, rd_search *search);

// Finishes a fit whose poles are given: keeps the most useful, and moves none but to bound its
// decay.
int rd_select_modes(rd_fit *fit, rd_search *search);
