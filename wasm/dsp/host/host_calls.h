// The exports of dsp.wasm, as worklet/engine.js calls them, and how a processor joins them.
#pragma once

#include "common/value.h"
#include "dsp/host/host.h"

// Turns messages into calls of one processor. All run between renders. Running out of memory gives
// NULL or false, and leaves everything as it was. Messages are freed on return.
typedef struct {
  const rd_processor *processor;
  void *(*create)(double sample_rate, const rd_value *setup);
  // Optional. Makes the parts that a change names, each held once, and changes nothing that plays.
  // Unless the processor loads, its setup is the first such message, and names them all.
  bool (*prepare)(void *self, const rd_value *message, rd_parts *parts);
  // Optional. Takes one piece of the data that the next change needs, which may be too large for
  // one message. It gives RD_INCOMPLETE until it has all, from these pieces or from elsewhere.
  rd_status (*load)(void *self, const rd_value *piece);
  bool (*read_event)(const rd_value *message, rd_event *room); // if the processor has events
} rd_processor_calls;

// Makes a processor known to JavaScript: RD_PROCESSOR(gain, .processor = &rd_gain_processor, ...)
#define RD_PROCESSOR(name, ...)                                                                    \
  RD_EXPORT(name) const rd_processor_calls *rd_calls_of_##name(void) {                             \
    static const rd_processor_calls calls = {__VA_ARGS__};                                         \
    return &calls;                                                                                 \
  }

typedef struct rd_handle rd_handle;

// Room for one message, or NULL. The next create or send reads it and frees it.
RD_EXPORT(reserve) void *rd_call_reserve(int size);

// The message is { sampleRate, inputs, setup }; an effect has no `inputs`. NULL without memory.
RD_EXPORT(create) rd_handle *rd_call_create(const rd_processor_calls *calls, rd_value *message);
// The message is { role, frame, atOnce, content }: a Request of web/lib/engine/timeline.js.
RD_EXPORT(send) rd_status rd_call_send(rd_handle *handle, rd_value *message);
RD_EXPORT(destroy) void rd_call_destroy(rd_handle *handle);

// As rd_host_render.
RD_EXPORT(render)
void rd_call_render(rd_handle *handle, int frames, int inputs, int outputs, int controls,
                    int varying);
