#include "dsp/host/host_calls.h"

#include <stdlib.h>

struct rd_handle {
  rd_host host;
  const rd_processor_calls *calls;
};

// Those that follow the roles of events.
enum { CANCEL = RD_EVENT_CHANGE + 1, FADE, LOAD };

void *rd_call_reserve(int size) {
  rd_free_unused();
  return malloc(size);
}

static rd_status schedule(rd_handle *handle, rd_timed_event *timed, const rd_value *content) {
  rd_status status = RD_NO_MEMORY;
  if (timed->role == RD_EVENT_CHANGE
          ? handle->calls->prepare(handle->host.self, content, &timed->event.parts)
          : handle->calls->read_event(content, &timed->event)) {
    status = rd_host_schedule(&handle->host, timed);
  }
  rd_parts_let_go(&timed->event.parts);
  return status;
}

rd_handle *rd_call_create(const rd_processor_calls *calls, rd_value *message) {
  rd_handle *handle = calloc(1, sizeof *handle);
  if (handle) {
    const rd_value *setup = rd_field(message, "setup");
    rd_timed_event first = {.role = RD_EVENT_CHANGE, .is_at_once = true};
    rd_host *host = &handle->host;
    handle->calls = calls;
    host->processor = calls->processor;
    host->input_count = (int)rd_get_number_or(message, "inputs", RD_INPUTS_FOLLOW_OUTPUTS);
    host->self = calls->create(rd_get_number(message, "sampleRate"), setup);
    if (!host->self ||
        (calls->prepare && !calls->load && schedule(handle, &first, setup) != RD_OK)) {
      rd_call_destroy(handle);
      handle = NULL;
    }
  }
  free(message);
  return handle;
}

rd_status rd_call_send(rd_handle *handle, rd_value *message) {
  static const char *const ROLES[] = {[RD_EVENT_START] = "start",
                                      [RD_EVENT_STOP] = "stop",
                                      [RD_EVENT_OTHER] = "other",
                                      [RD_EVENT_CHANGE] = "change",
                                      [CANCEL] = "cancel",
                                      [FADE] = "fade",
                                      [LOAD] = "load"};
  int role = RD_GET_CHOICE(message, "role", ROLES);
  const rd_value *content = rd_field(message, "content");
  rd_timed_event timed = {.frame = rd_get_number(message, "frame"),
                          .voice = rd_get_number_or(content, "voice", RD_EVERY_VOICE),
                          .is_at_once = rd_get_flag(message, "atOnce")};
  rd_status status = RD_OK;
  if (role == CANCEL) {
    rd_host_cancel(&handle->host, &timed);
  } else if (role == LOAD) {
    status = handle->calls->load(handle->host.self, content);
  } else if (role == FADE) {
    handle->host.fade_frames = handle->host.fade_left = rd_get_int(content, "frames");
  } else {
    timed.role = role;
    status = schedule(handle, &timed, content);
  }
  free(message);
  rd_free_unused();
  return status;
}

void rd_call_destroy(rd_handle *handle) {
  rd_host_end(&handle->host);
  free(handle);
  rd_free_unused();
}

void rd_call_render(rd_handle *handle, int frames, int inputs, int outputs, int controls,
                    int varying) {
  rd_host_render(&handle->host, frames, inputs, outputs, controls, varying);
}
