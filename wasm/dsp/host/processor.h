// The contract between a processor and the host that runs it (host.c).
//
// The host counts time in blocks of RD_BLOCK frames from the processor's first sample. However the
// caller slices time, it calls `begin_block` at each boundary, then `event` and `render` in time
// order, with no slice crossing a boundary. Do control-rate work on that grid, or on a divisor of
// it, and the audio is the same for every render quantum.
#pragma once

#include "dsp/blocks/block.h"
#include "dsp/host/prepared.h"

enum { RD_MAX_CONTROLS = 16 };

typedef struct {
  int offset; // of the first frame within its block
  int frames; // 1 to RD_BLOCK - offset
  // The number of inputs that the description asks for or, for an effect, as many as there are
  // outputs. They are finite, free of denormals, and zero where nothing is connected.
  int input_count;
  const float *inputs[RD_MAX_CHANNELS];
  bool input_is_silent;
  int output_count;
  float *outputs[RD_MAX_CHANNELS]; // write every frame
  // In the order of the description in worklet/controls/, and within its ranges. A processor
  // numbers them RD_<PROCESSOR>_<CONTROL>, which tests/api/shared-constants.test.js checks.
  const float *controls[RD_MAX_CONTROLS];
  int control_strides[RD_MAX_CONTROLS]; // 0 for a constant, 1 for a value a frame
} rd_slice;

static inline float rd_control(const rd_slice *slice, int control, int frame) {
  return slice->controls[control][frame * slice->control_strides[control]];
}

// Voices are numbered from 1 by the events that start them. This stands for all.
enum { RD_EVERY_VOICE = 0 };

typedef struct {
  unsigned char bytes[80]; // room for a processor's own event struct: copy it in and out
  // For the start of a voice, the parts that it was queued with: those in force at its time, by the
  // changes that were asked for before it. Hold whatever the voice goes on to need.
  rd_parts parts;
} rd_event;
#define RD_CHECK_EVENT_SIZE(type)                                                                  \
  _Static_assert(sizeof(type) <= offsetof(rd_event, parts), "too large")

typedef struct {
  // The audio path. `slice` starts at the boundary or at the event.
  void (*begin_block)(void *self, const rd_slice *slice);                  // optional
  void (*event)(void *self, const rd_event *event, const rd_slice *slice); // optional
  void (*render)(void *self, const rd_slice *slice);
  // Optional. Gives all the parts in force, first before any render and then after each change. On
  // a boundary it comes ahead of `begin_block`. They stay at this address, and are held for as long
  // as they are in force.
  void (*change)(void *self, const rd_parts *parts);

  // Optional. Between renders, once all that was queued has been cancelled.
  void (*cancel)(void *self);
  void (*destroy)(void *self); // between renders
} rd_processor;
