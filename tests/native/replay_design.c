// The host of the design module in a native build. It reads all of a reply, so that the sanitizers
// check it, and keeps none.
#include <setjmp.h>
#include <string.h>

#include "design/core/arena.h"
#include "design/core/core_calls.h"
#include "trace.h"

static jmp_buf failure;
static volatile double sink;

static void read_text(const char *text) {
  sink = text ? (double)strlen(text) : 0;
}

void rd_open_record(const char *key) {
  read_text(key);
}

void rd_open_list(const char *key) {
  read_text(key);
}

void rd_close(void) {}

void rd_put_number(const char *key, double value) {
  read_text(key);
  // As JavaScript does.
  if (isnan(value)) longjmp(failure, 1);
}

void rd_put_flag(const char *key, bool value) {
  rd_put_number(key, value);
}

void rd_put_text(const char *key, const char *text) {
  read_text(key);
  read_text(text);
}

void rd_put_vector(const char *key, const double *values, int count) {
  for (int i = 0; i < count; i++) rd_put_number(key, values[i]);
}

void rd_put_array(const char *key, const double *values, int count) {
  rd_put_vector(key, values, count);
}

void rd_put_warnings(const char *key) {
  read_text(key);
}

void rd_progress(double fraction) {
  sink = fraction;
}

void rd_host_say_character(int character) {
  sink = character;
}

void rd_host_say_number(double number) {
  sink = number;
}

void rd_host_warn(const char *code) {
  read_text(code);
}

void rd_host_fail(const char *code) {
  read_text(code);
  longjmp(failure, 1);
}

static void run(const char *name, const rd_value *request) {
  void (*call)(const rd_value *) = find_function("rd_call_", name);
  if (setjmp(failure) == 0) call(request);
  rd_release(NULL);
}

int main(void) {
  int calls = 0;
  trace_header header;
  for (void *request = read_call(&header); request; request = read_call(&header), calls++) {
    run(header.name, request);
    free(request);
  }
  printf("%d\n", calls);
}
