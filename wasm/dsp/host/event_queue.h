// Events in order of time, and of arrival within one frame. A zeroed queue is empty.
#pragma once

#include "dsp/host/processor.h"

enum { RD_MAX_EVENTS = 65536 };

typedef struct {
  double frame;
  uint64_t arrival;
  rd_event event;
} rd_timed_event;

typedef struct {
  rd_timed_event *heap;
  int count;
  int capacity;
  uint64_t arrivals;
} rd_event_queue;

// May allocate, so not on the audio path. False when memory has run out.
bool rd_queue_push(rd_event_queue *queue, double frame, const rd_event *event);
void rd_queue_free(rd_event_queue *queue);

static inline double rd_queue_next_frame(const rd_event_queue *queue) {
  return queue->count > 0 ? queue->heap[0].frame : INFINITY;
}

rd_event rd_queue_pop(rd_event_queue *queue);
