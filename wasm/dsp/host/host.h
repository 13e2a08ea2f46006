// Runs one processor. The host gives all the same treatment of events, channels and bad input.
#pragma once

#include "dsp/host/event_queue.h"

// One for the whole instance: JavaScript fills it, renders one processor, and reads it back.
typedef struct {
  float inputs[RD_MAX_CHANNELS][RD_BLOCK];
  float outputs[RD_MAX_CHANNELS][RD_BLOCK];
  float controls[RD_MAX_CONTROLS][RD_BLOCK];
  double now; // the frame that a render starts at, on the clock of the events
} rd_exchange;

RD_EXPORT(exchange) rd_exchange *rd_host_exchange(void);

typedef enum { RD_OK, RD_NO_MEMORY, RD_QUEUE_FULL, RD_INCOMPLETE } rd_status;

enum { RD_INPUTS_FOLLOW_OUTPUTS = -1 };

// Start one with the first three fields, and the rest zeroed.
typedef struct {
  const rd_processor *processor;
  void *self;
  int input_count; // or RD_INPUTS_FOLLOW_OUTPUTS
  int offset;
  int fade_frames, fade_left; // of the fade to lasting silence; 0 frames for none
  rd_parts parts;             // in force
  rd_event_queue queue;
  rd_slice slice;
} rd_host;

// May allocate, so not on the audio path. Afterwards, let go of any parts that are left in `timed`.
// An event for a voice that has yet to start waits for that start; a stop drops it instead.
rd_status rd_host_schedule(rd_host *host, rd_timed_event *timed);

// As rd_queue_cancel, for the frame and the voice of `request`.
void rd_host_cancel(rd_host *host, const rd_timed_event *request);

void rd_host_change(rd_host *host, const rd_parts *changes);

// At most RD_BLOCK frames. Bit i of `varying` says that control i has a value for each frame.
void rd_host_render(rd_host *host, int frames, int inputs, int outputs, int controls, int varying);

// The samples of output that were not finite, and were zeroed, in the whole instance so far.
RD_EXPORT(scrubbed) int rd_host_scrubbed(void);

// Destroys the processor and drops its events.
void rd_host_end(rd_host *host);
