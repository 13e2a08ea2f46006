// Reads the values that JavaScript sends (web/lib/runtime/encode.js writes them). Nothing here
// allocates: results point into the message, which the host owns and frees after the call.
//
// Only files named *_calls.c may use it: all others take plain structs.
//
// JavaScript has validated the message, so its shape is trusted. An absent field is NULL, and every
// reader takes NULL: it then has no items, no numbers and no text.
#pragma once

#include "common/basics.h"

// Followed by the key and then the payload, each padded to 8 bytes. The payload is doubles (a
// number or boolean has one), floats, NUL-terminated text, or child values (a list or record).
typedef struct {
  uint32_t size;     // bytes, with this header and all children
  uint32_t count;    // numbers, or children
  uint32_t key_size; // bytes, padded; 0 for an item of a list
  uint32_t is_last;  // of its parent's children
} rd_value;

const rd_value *rd_field(const rd_value *record, const char *key);

int rd_count(const rd_value *value);
const double *rd_numbers(const rd_value *value);
static inline const float *rd_floats(const rd_value *value) {
  return (const float *)rd_numbers(value);
}

const rd_value *rd_first(const rd_value *list);
const rd_value *rd_next(const rd_value *item);
#define RD_EACH(item, list) /* NOLINTNEXTLINE(bugprone-macro-parentheses) */                       \
  for (const rd_value *item = rd_first(list); item; item = rd_next(item))

// Fields of a record. An absent number is 0 and an absent flag is false.
double rd_get_number(const rd_value *record, const char *key);
double rd_get_number_or(const rd_value *record, const char *key, double fallback);
int rd_get_int(const rd_value *record, const char *key);
bool rd_get_flag(const rd_value *record, const char *key);
bool rd_get_is(const rd_value *record, const char *key, const char *text);
const double *rd_get_numbers(const rd_value *record, const char *key);
int rd_get_count(const rd_value *record, const char *key);

// The index in `names` of a field's text. Index the names by an enum, which JavaScript then need
// not know. A name that is not among them traps, so that the first test to send it fails.
int rd_get_choice(const rd_value *record, const char *key, const char *const *names, int count);
#define RD_GET_CHOICE(record, key, names) rd_get_choice(record, key, names, RD_LENGTH_OF(names))
