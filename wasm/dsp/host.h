// The exports of dsp.wasm, as worklet/engine.js calls them. The host gives every processor the
// same treatment of events, channels and bad input.
#pragma once

#include "dsp/processor.h"

// One for the whole instance: JavaScript fills it, renders one processor, and reads it back.
typedef struct {
  float inputs[RD_MAX_CHANNELS][RD_BLOCK];
  float outputs[RD_MAX_CHANNELS][RD_BLOCK];
  float controls[RD_MAX_CONTROLS][RD_BLOCK];
  double now; // the frame that a render starts at, on the clock of the events
} rd_exchange;

typedef enum { RD_OK, RD_NO_MEMORY, RD_QUEUE_FULL } rd_status;

typedef struct rd_host rd_host;

RD_EXPORT(exchange) rd_exchange *rd_host_exchange(void);

// Room for one message, or NULL. The next create, load or schedule reads it and frees it.
RD_EXPORT(reserve) void *rd_host_reserve(int size);

// The message is { sampleRate, inputs, setup }; an effect has no `inputs`. NULL without memory.
RD_EXPORT(create) rd_host *rd_host_create(const rd_processor *processor, rd_value *message);
RD_EXPORT(load) rd_status rd_host_load(rd_host *host, rd_value *message);
// The message is { frame, type, values }.
RD_EXPORT(schedule) rd_status rd_host_schedule(rd_host *host, rd_value *message);
RD_EXPORT(destroy) void rd_host_destroy(rd_host *host);

// At most RD_BLOCK frames. Bit i of `varying` says that control i has a value for each frame.
RD_EXPORT(render)
void rd_host_render(rd_host *host, int frames, int inputs, int outputs, int controls, int varying);
