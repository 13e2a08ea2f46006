// What a design call is made of: arguments in, a reply or a failure out.
//
//   RD_CALL(scale) {                                    // call('scale', { samples, gain })
//     int count = rd_get_count(args, "samples");
//     double *result = RD_COPY(double, rd_get_numbers(args, "samples"), count);
//     rd_scale(result, rd_get_number(args, "gain"), count);
//     rd_put_vector(NULL, result, count);
//   }
//
// Only files named *_calls.c may use it: all others take and return plain structs.
#pragma once

#include "common/value.h"
#include "design/core/core.h"

#define RD_CALL(name) RD_EXPORT(name) void rd_call_##name(const rd_value *args)

// A list of { re, im } or a long complex vector: both arrive as two columns.
rd_complex *rd_get_complex(const rd_value *record, const char *key, int *count);

// A list of arrays of one length. It points into the message.
rd_channels rd_get_channels(const rd_value *record, const char *key);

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
