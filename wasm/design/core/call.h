// What a design call is made of: arguments in, a reply or a failure out.
//
//   RD_CALL(scale) {                                    // call('scale', { samples, gain })
//     int count = rd_get_count(args, "samples");
//     double *result = RD_COPY(double, rd_get_numbers(args, "samples"), count);
//     for (int i = 0; i < count; i++) result[i] *= rd_get_number(args, "gain");
//     rd_put_vector(NULL, result, count);
//   }
#pragma once

#include <complex.h>

#include "common/value.h"
#include "design/core/arena.h"

#define RD_CALL(name) RD_EXPORT(name) void rd_call_##name(const rd_value *args)

typedef double complex rd_complex;

static inline rd_complex rd_cmplx(double re, double im) {
  return __builtin_complex(re, im);
}

// For hot loops: C's own product also tests every result for NaN.
static inline rd_complex rd_cmul(rd_complex a, rd_complex b) {
  return rd_cmplx(creal(a) * creal(b) - cimag(a) * cimag(b),
                  creal(a) * cimag(b) + cimag(a) * creal(b));
}

static inline double rd_norm(rd_complex z) {
  return creal(z) * creal(z) + cimag(z) * cimag(z);
}

// A list of { re, im } or a long complex vector: both arrive as two columns.
rd_complex *rd_get_complex(const rd_value *record, const char *key, int *count);

// The codes of RingdownError that C can raise.
#define RD_INVALID_ARGUMENT "INVALID_ARGUMENT"
#define RD_LIMIT_EXCEEDED "LIMIT_EXCEEDED"
#define RD_NO_SOLUTION "NO_SOLUTION"
#define RD_OUT_OF_MEMORY "OUT_OF_MEMORY"
#define RD_UNSTABLE "UNSTABLE"

// Ends the call, from any depth, with a RingdownError. JavaScript formats the message, which keeps
// printf out of the binary: only %d, %g, %s and %% are understood.
_Noreturn void rd_fail(const char *code, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// Notes something that the caller should know. The reply gets these where rd_put_warnings is
// called.
void rd_warn(const char *code, const char *format, ...) __attribute__((format(printf, 2, 3)));

// How far a long call has come, from 0 to 1.
RD_IMPORT(progress) void rd_progress(double fraction);

// The reply is built in its public shape, and everything put is copied at once. `key` is NULL for
// the reply itself and for an item of a list. A NaN anywhere fails the call with NO_SOLUTION.
RD_IMPORT(open_record) void rd_open_record(const char *key);
RD_IMPORT(open_list) void rd_open_list(const char *key);
RD_IMPORT(close) void rd_close(void);
RD_IMPORT(put_number) void rd_put_number(const char *key, double value);
RD_IMPORT(put_flag) void rd_put_flag(const char *key, bool value);
RD_IMPORT(put_text) void rd_put_text(const char *key, const char *text);
// A Float64Array: signals and curves.
RD_IMPORT(put_vector) void rd_put_vector(const char *key, const double *values, int count);
// A plain array: coefficients, and whatever is part of a model, so that it survives JSON unchanged.
RD_IMPORT(put_array) void rd_put_array(const char *key, const double *values, int count);
// A list of { code, message }.
RD_IMPORT(put_warnings) void rd_put_warnings(const char *key);

// { re, im }; a list of them; { re: Float64Array, im: Float64Array }.
void rd_put_complex(const char *key, rd_complex value);
void rd_put_complex_list(const char *key, const rd_complex *values, int count);
void rd_put_complex_vector(const char *key, const rd_complex *values, int count);
