// Memory of one design call. Nothing is freed by hand: it all goes when the call returns or fails.
#pragma once

#include <stddef.h>

// Zeroed memory. Never NULL: the call fails with OUT_OF_MEMORY instead. `count` is a double so
// that a product of sizes, written (double)rows * columns, cannot wrap around.
void *rd_allocate(double count, size_t size) __attribute__((returns_nonnull));
void *rd_duplicate(const void *from, double count, size_t size) __attribute__((returns_nonnull));

#define RD_NEW(type, count) ((type *)rd_allocate((double)(count), sizeof(type)))
#define RD_COPY(type, from, count) ((type *)rd_duplicate(from, (double)(count), sizeof(type)))

// rd_release frees everything allocated since the mark. Use it around scratch space in loops.
typedef struct rd_allocation *rd_mark;
rd_mark rd_arena_mark(void);
void rd_release(rd_mark mark);
