// Reads the calls that record.js wrote, from standard input.
#pragma once

#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
  char name[48];
  int32_t size;
  int32_t numbers[6];
} trace_header;

// The payload, in a block of exactly its size that the caller frees. NULL at the end.
static inline void *read_call(trace_header *header) {
  if (fread(header, sizeof *header, 1, stdin) != 1) return NULL;
  void *payload = malloc(header->size);
  if (fread(payload, 1, header->size, stdin) != (size_t)header->size) abort();
  return payload;
}

static inline void *find_function(const char *prefix, const char *name) {
  char symbol[96];
  snprintf(symbol, sizeof symbol, "%s%s", prefix, name);
  void *function = dlsym(dlopen(NULL, RTLD_NOW), symbol);
  if (!function) abort();
  return function;
}
