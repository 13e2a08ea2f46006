#include "design/core/report.h"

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
