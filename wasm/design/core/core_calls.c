#include "design/core/core_calls.h"
#include "design/core/arena.h"

RD_EXPORT(begin_call) void *rd_begin_call(double request_size) {
  return rd_allocate(request_size, 1);
}

RD_EXPORT(end_call) void rd_end_call(void) {
  rd_release(NULL);
}

rd_complex *rd_get_complex(const rd_value *record, const char *key, int *count) {
  const rd_value *columns = rd_field(record, key);
  const double *re = rd_get_numbers(columns, "re");
  const double *im = rd_get_numbers(columns, "im");
  *count = rd_get_count(columns, "re");
  rd_complex *values = RD_NEW(rd_complex, *count);
  for (int i = 0; i < *count; i++) values[i] = rd_cmplx(re[i], im[i]);
  return values;
}

rd_channels rd_get_channels(const rd_value *record, const char *key) {
  const rd_value *list = rd_field(record, key);
  const double **samples = RD_NEW(const double *, rd_count(list));
  int count = 0;
  RD_EACH (channel, list) samples[count++] = rd_numbers(channel);
  return (rd_channels){.count = count, .length = rd_count(rd_first(list)), .samples = samples};
}

void rd_put_complex(const char *key, rd_complex value) {
  rd_open_record(key);
  rd_put_number("re", creal(value));
  rd_put_number("im", cimag(value));
  rd_close();
}

void rd_put_complex_list(const char *key, const rd_complex *values, int count) {
  rd_open_list(key);
  for (int i = 0; i < count; i++) rd_put_complex(NULL, values[i]);
  rd_close();
}

void rd_put_complex_vector(const char *key, const rd_complex *values, int count) {
  rd_mark mark = rd_arena_mark();
  double *part = RD_NEW(double, count);
  rd_open_record(key);
  for (int i = 0; i < count; i++) part[i] = creal(values[i]);
  rd_put_vector("re", part, count);
  for (int i = 0; i < count; i++) part[i] = cimag(values[i]);
  rd_put_vector("im", part, count);
  rd_close();
  rd_release(mark);
}
