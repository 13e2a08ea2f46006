// How code at any depth tells the caller of a failure, a warning or its progress.
#pragma once

#include "common/basics.h"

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
