// Data that is made between renders and shared by count: a model, a body, a row of gains.
// Events, voices and processors each hold what they need. Holding and letting go are safe on the
// audio path, because what loses its last user only waits for `rd_free_unused`.
#pragma once

typedef struct rd_prepared {
  void *data;
  void (*destroy)(void *data); // may let go of others
  int users;
  struct rd_prepared *next_unused;
} rd_prepared;

// Takes over `data`, with the caller as its one user. NULL if `data` is, or without memory.
rd_prepared *rd_prepared_new(void *data, void (*destroy)(void *data));
// The same for a struct whose first field is the pool that it lives in.
rd_prepared *rd_prepared_in_pool(void *data);

// These take NULL. Hold only what has a user.
rd_prepared *rd_hold(rd_prepared *prepared);
void rd_let_go(rd_prepared *prepared);

// Between renders.
void rd_free_unused(void);

// What a processor plays, in parts that can be changed apart. It numbers them as it likes.
enum { RD_PARTS = 19 };
typedef struct {
  rd_prepared *of[RD_PARTS];
} rd_parts;

// Holds each part that `changes` has, in place of the one in `parts`.
void rd_parts_change(rd_parts *parts, const rd_parts *changes);
// Leaves it empty.
void rd_parts_let_go(rd_parts *parts);
