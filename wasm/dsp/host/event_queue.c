#include "dsp/host/event_queue.h"

#include <stdlib.h>

static bool precedes(const rd_timed_event *a, const rd_timed_event *b) {
  return a->frame != b->frame ? a->frame < b->frame : a->arrival < b->arrival;
}

bool rd_queue_push(rd_event_queue *queue, double frame, const rd_event *event) {
  if (queue->count == queue->capacity) {
    int capacity = rd_max(16, 2 * queue->capacity);
    rd_timed_event *heap = realloc(queue->heap, capacity * sizeof *heap);
    if (!heap) return false;
    queue->heap = heap;
    queue->capacity = capacity;
  }
  rd_timed_event added = {.frame = frame, .arrival = queue->arrivals++, .event = *event};
  int hole = queue->count++;
  for (; hole > 0 && precedes(&added, &queue->heap[(hole - 1) / 2]); hole = (hole - 1) / 2) {
    queue->heap[hole] = queue->heap[(hole - 1) / 2];
  }
  queue->heap[hole] = added;
  return true;
}

rd_event rd_queue_pop(rd_event_queue *queue) {
  rd_timed_event *heap = queue->heap;
  rd_event first = heap[0].event;
  rd_timed_event last = heap[--queue->count];
  int hole = 0;
  for (int child = 1; child < queue->count; child = 2 * hole + 1) {
    if (child + 1 < queue->count && precedes(&heap[child + 1], &heap[child])) child++;
    if (!precedes(&heap[child], &last)) break;
    heap[hole] = heap[child];
    hole = child;
  }
  heap[hole] = last;
  return first;
}

void rd_queue_free(rd_event_queue *queue) {
  free(queue->heap);
}
