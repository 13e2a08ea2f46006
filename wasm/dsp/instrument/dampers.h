// How fast a damper stops a note, and how far a pedal lifts it.
#pragma once

#include "dsp/instrument/program.h"

// In place of a release time.
#define RD_NATURAL_RELEASE 0

// The t60 that a fallen damper adds to a key's note: the instrument's `release`, or else the
// model's, or else one by its pitch. INFINITY for a key of `piano` that has no damper.
double rd_release_time(double of_instrument, double of_model, double key, const rd_piano *piano);
// The same, for a note that has to end even if it has no damper.
double rd_stopping_time(double of_instrument, double of_model, double key, const rd_piano *piano);

// From 0 to 1, for a value of the sustain pedal. Only a piano's dampers stop in between.
float rd_damper_lift(int pedal, const rd_piano *piano);
// The share of its damping that is left at that lift.
float rd_damper_share(float lift);
// The factor on a piano's damping, for a key that comes up at a velocity from 0 to 1.
float rd_damper_speed(double velocity);
