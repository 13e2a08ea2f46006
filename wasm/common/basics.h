// Constants and small helpers for both modules.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define RD_PI 3.14159265358979323846
#define RD_TWO_PI 6.28318530717958647692
// A mode with decay time t60 falls as exp(-RD_LN_1000 * t / t60).
#define RD_LN_1000 6.90775527898213705205
// A gain is exp(RD_NEPERS_PER_DB * level).
#define RD_NEPERS_PER_DB (M_LN10 / 20)

#define RD_LENGTH_OF(array) ((int)(sizeof(array) / sizeof *(array)))

#ifdef __wasm__
#define RD_EXPORT(name) __attribute__((used, export_name(#name)))
#define RD_IMPORT(name) __attribute__((import_module("host"), import_name(#name)))
#else
#define RD_EXPORT(name) __attribute__((used, visibility("default")))
#define RD_IMPORT(name)
#endif

static inline int rd_min(int a, int b) {
  return a < b ? a : b;
}

static inline int rd_max(int a, int b) {
  return a > b ? a : b;
}

// NaN gives `low`.
static inline double rd_clamp(double x, double low, double high) {
  return x > low ? (x < high ? x : high) : low;
}

// libm's exp, log and pow bring 10 kB of tables, which a page would download. Its expm1 and log10
// have none.
static inline double rd_exp(double x) {
  double grown = expm1(fabs(x)) + 1;
  return x < 0 ? 1 / grown : grown;
}

static inline double rd_log(double x) {
  return log10(x) * M_LN10;
}

// For a base of 0 or more, and an exponent other than 0 where that is 0.
static inline double rd_pow(double base, double exponent) {
  return rd_exp(exponent * rd_log(base));
}

// The factor on a frequency.
static inline double rd_ratio_of(double semitones) {
  return rd_exp(semitones * (M_LN2 / 12));
}

// Of a MIDI note, whole or not.
static inline double rd_frequency_of(double note) {
  return 440 * rd_ratio_of(note - 69);
}
