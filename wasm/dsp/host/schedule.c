// What the host does with a request between renders.
#include "dsp/host/host.h"

void rd_host_change(rd_host *host, const rd_parts *changes) {
  rd_parts_change(&host->parts, changes);
  host->processor->change(host->self, &host->parts);
}

// An earlier change that is due, but has not been rendered yet, must not undo this one.
static void change_at_once(rd_host *host, const rd_timed_event *change) {
  const rd_event_queue *queue = &host->queue;
  for (int i = 0; i < queue->count && queue->changes > 0; i++) {
    rd_timed_event *each = &queue->heap[i];
    if (each->role == RD_EVENT_CHANGE && each->frame <= change->frame) {
      rd_parts_change(&each->event.parts, &change->event.parts);
    }
  }
  rd_host_change(host, &change->event.parts);
}

rd_status rd_host_schedule(rd_host *host, rd_timed_event *timed) {
  rd_event_queue *queue = &host->queue;
  rd_parts *parts = &timed->event.parts;
  if (timed->role == RD_EVENT_CHANGE && timed->is_at_once) {
    change_at_once(host, timed);
    return RD_OK;
  }
  if (timed->role == RD_EVENT_START) {
    rd_parts_change(parts, &host->parts);
    rd_queue_foresee(queue, timed->frame, parts);
  } else if (timed->voice != RD_EVERY_VOICE) {
    const rd_timed_event *start = rd_queue_find_start(queue, timed->voice);
    if (start && start->frame > timed->frame) {
      timed->frame = start->frame;
      if (timed->role == RD_EVENT_STOP) {
        rd_queue_cancel(queue, timed->frame, timed->voice);
        return RD_OK;
      }
    }
  }
  if (queue->count == RD_MAX_EVENTS) return RD_QUEUE_FULL;
  if (!rd_queue_push(queue, timed)) return RD_NO_MEMORY;
  *parts = (rd_parts){0};
  return RD_OK;
}

void rd_host_cancel(rd_host *host, const rd_timed_event *request) {
  rd_queue_cancel(&host->queue, request->frame, request->voice);
  if (request->is_at_once && request->voice == RD_EVERY_VOICE && host->processor->cancel)
    host->processor->cancel(host->self);
}

void rd_host_end(rd_host *host) {
  if (host->self) host->processor->destroy(host->self);
  rd_parts_let_go(&host->parts);
  rd_queue_free(&host->queue);
}
