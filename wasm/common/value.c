#include "common/value.h"

#include <string.h>

static const void *payload(const rd_value *value) {
  return value ? (const char *)(value + 1) + value->key_size : NULL;
}

int rd_count(const rd_value *value) {
  return value ? (int)value->count : 0;
}

const double *rd_numbers(const rd_value *value) {
  return payload(value);
}

static const char *text_of(const rd_value *value) {
  return value ? payload(value) : "";
}

const rd_value *rd_first(const rd_value *list) {
  return rd_count(list) > 0 ? payload(list) : NULL;
}

const rd_value *rd_next(const rd_value *item) {
  return item->is_last ? NULL : (const rd_value *)((const char *)item + item->size);
}

const rd_value *rd_field(const rd_value *record, const char *key) {
  RD_EACH (field, record) {
    if (strcmp((const char *)(field + 1), key) == 0) return field;
  }
  return NULL;
}

double rd_get_number_or(const rd_value *record, const char *key, double fallback) {
  const double *number = rd_get_numbers(record, key);
  return number ? *number : fallback;
}

double rd_get_number(const rd_value *record, const char *key) {
  return rd_get_number_or(record, key, 0);
}

int rd_get_int(const rd_value *record, const char *key) {
  return (int)rd_get_number(record, key);
}

bool rd_get_flag(const rd_value *record, const char *key) {
  return rd_get_number(record, key) != 0;
}

bool rd_get_is(const rd_value *record, const char *key, const char *text) {
  return strcmp(text_of(rd_field(record, key)), text) == 0;
}

const double *rd_get_numbers(const rd_value *record, const char *key) {
  return rd_numbers(rd_field(record, key));
}

int rd_get_count(const rd_value *record, const char *key) {
  return rd_count(rd_field(record, key));
}

int rd_get_choice(const rd_value *record, const char *key, const char *const *names, int count) {
  for (int i = 0; i < count; i++) {
    if (rd_get_is(record, key, names[i])) return i;
  }
  __builtin_trap();
}
