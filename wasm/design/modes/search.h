// The joint fit: finds the modes that explain most of a recording.
#pragma once

#include "design/modes/fit.h"

// No amplitude passes this many times the recording's peak.
#define RD_LARGEST_AMPLITUDE 12.0

typedef struct {
  int max_modes;
  double restraint; // the share of the error that an amplitude as large as the peak must save
  bool reports_progress;
} rd_search;

// How many terms a fit needs room for.
int rd_search_capacity(int max_modes);

void rd_search_modes(rd_fit *fit, const rd_search *search);
