// The classic ways to find poles, each on one channel that starts at its onset. They give more
// poles than are wanted, of which the fit keeps the most useful.
#pragma once

#include "design/linalg/polynomial.h"
#include "design/modes/sound/recording.h"

// Poles are exponents, as in synthesis.h. One that does not decay may come out on the wrong side.
typedef rd_roots rd_estimator(const rd_recording *sound, int wanted);

// At each peak of the spectrum: its width; a weighted two-pole fit; the slope of its energy decay
// relief; or its fall between two late windows.
rd_estimator rd_poles_by_width, rd_poles_by_equation_error, rd_poles_by_relief,
    rd_poles_by_late_response;

// In each of many narrow bands.
rd_estimator rd_poles_by_prediction, rd_poles_by_prony, rd_poles_by_pencil;
