// The contract between a processor and the host that runs it (host.c).
//
// The host counts time in blocks of RD_BLOCK frames from the processor's first sample. However the
// caller slices time, it calls `begin_block` at each boundary, then `event` and `render` in time
// order, with no slice crossing a boundary. Do control-rate work on that grid, or on a divisor of
// it, and the audio is the same for every render quantum.
#pragma once

#include "common/value.h"

enum { RD_BLOCK = 128, RD_MAX_CHANNELS = 32, RD_MAX_CONTROLS = 16, RD_EVENT_VALUES = 8 };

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
  // In the order of the description in worklet/controls/, and within its ranges.
  const float *controls[RD_MAX_CONTROLS];
  int control_strides[RD_MAX_CONTROLS]; // 0 for a constant, 1 for a value a frame
} rd_slice;

static inline float rd_control(const rd_slice *slice, int control, int frame) {
  return slice->controls[control][frame * slice->control_strides[control]];
}

typedef struct {
  int type;
  double values[RD_EVENT_VALUES];
} rd_event;

typedef struct {
  // These three run between renders and may allocate. Running out of memory gives NULL or false,
  // and leaves everything as it was. Messages are freed on return: copy what is kept.
  void *(*create)(double sample_rate, const rd_value *setup);
  bool (*load)(void *self, const rd_value *message); // optional
  void (*destroy)(void *self);

  // The audio path. `slice` starts at the boundary or at the event.
  void (*begin_block)(void *self, const rd_slice *slice);                  // optional
  void (*event)(void *self, const rd_event *event, const rd_slice *slice); // optional
  void (*render)(void *self, const rd_slice *slice);
} rd_processor;

// Makes a processor known to JavaScript: RD_PROCESSOR(gain, .create = create, ...)
#define RD_PROCESSOR(name, ...)                                                                    \
  RD_EXPORT(name) const rd_processor *rd_processor_##name(void) {                                  \
    static const rd_processor processor = {__VA_ARGS__};                                           \
    return &processor;                                                                             \
  }
