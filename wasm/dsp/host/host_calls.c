#include "dsp/host/host_calls.h"

#include <stdlib.h>

struct rd_handle {
  rd_host host;
  const rd_processor_calls *calls;
};

void *rd_call_reserve(int size) {
  return malloc(size);
}

rd_handle *rd_call_create(const rd_processor_calls *calls, rd_value *message) {
  rd_handle *handle = calloc(1, sizeof *handle);
  if (handle) {
    rd_host *host = &handle->host;
    handle->calls = calls;
    host->processor = calls->processor;
    host->input_count = (int)rd_get_number_or(message, "inputs", RD_INPUTS_FOLLOW_OUTPUTS);
    host->self = calls->create(rd_get_number(message, "sampleRate"), rd_field(message, "setup"));
  }
  free(message);
  if (handle && handle->host.self) return handle;
  free(handle);
  return NULL;
}

rd_status rd_call_load(rd_handle *handle, rd_value *message) {
  bool is_loaded = handle->calls->load(handle->host.self, message);
  free(message);
  return is_loaded ? RD_OK : RD_NO_MEMORY;
}

rd_status rd_call_schedule(rd_handle *handle, rd_value *message) {
  rd_event event = {0};
  handle->calls->read_event(rd_field(message, "event"), &event);
  double frame = rd_get_number(message, "frame");
  free(message);
  return rd_host_schedule(&handle->host, frame, &event);
}

void rd_call_destroy(rd_handle *handle) {
  rd_host_end(&handle->host);
  free(handle);
}

void rd_call_render(rd_handle *handle, int frames, int inputs, int outputs, int controls,
                    int varying) {
  rd_host_render(&handle->host, frames, inputs, outputs, controls, varying);
}
