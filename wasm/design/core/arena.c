#include "design/core/arena.h"

#include <stdlib.h>
#include <string.h>

#include "design/core/report.h"

struct rd_allocation {
  struct rd_allocation *previous;
  max_align_t payload[];
};

// Static because a failing call unwinds past every frame that could have held it.
static struct rd_allocation *newest;

void *rd_allocate(double count, size_t size) {
  double bytes = count * (double)size;
  bool addressable = bytes >= 0 && bytes < 2e9;
  struct rd_allocation *block = addressable ? calloc(1, sizeof *block + (size_t)bytes) : NULL;
  if (!block) {
    rd_fail(RD_OUT_OF_MEMORY, "no room for %g more bytes; the designer can hold 2 GB", bytes);
  }
  block->previous = newest;
  newest = block;
  return block->payload;
}

void *rd_duplicate(const void *from, double count, size_t size) {
  void *copy = rd_allocate(count, size);
  if (count > 0) memcpy(copy, from, (size_t)count * size);
  return copy;
}

rd_mark rd_arena_mark(void) {
  return newest;
}

void rd_release(rd_mark mark) {
  while (newest != mark) {
    struct rd_allocation *block = newest;
    newest = block->previous;
    free(block);
  }
}
