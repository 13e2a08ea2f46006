#include "design/core/call.h"

#include <stdarg.h>

RD_IMPORT(say_character) void rd_host_say_character(int character);
RD_IMPORT(say_number) void rd_host_say_number(double number);
RD_IMPORT(warn) void rd_host_warn(const char *code);
RD_IMPORT(fail) _Noreturn void rd_host_fail(const char *code);

static void say(const char *format, va_list values) {
  for (const char *at = format; *at; at++) {
    if (*at != '%' || *++at == '%') {
      rd_host_say_character(*at);
    } else if (*at == 's') {
      for (const char *text = va_arg(values, const char *); *text; text++) {
        rd_host_say_character(*text);
      }
    } else {
      rd_host_say_number(*at == 'd' ? va_arg(values, int) : va_arg(values, double));
    }
  }
}

void rd_fail(const char *code, const char *format, ...) {
  va_list values;
  va_start(values, format);
  say(format, values);
  va_end(values);
  rd_host_fail(code);
}

void rd_warn(const char *code, const char *format, ...) {
  va_list values;
  va_start(values, format);
  say(format, values);
  va_end(values);
  rd_host_warn(code);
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
