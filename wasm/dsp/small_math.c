// Stands in for libm in dsp.wasm, where its tables would be a third of the download. These are
// series, good to 14 digits for the moderate arguments that coefficients have.
#include "common/basics.h"

#ifdef __wasm__

#define SMALL __attribute__((minsize, noinline))

// ln 2 and pi / 2 in two parts, the first short enough for its multiples to be exact.
#define LN2_HIGH 0x1.62e42feep-1
#define LN2_LOW 0x1.a39ef35793c76p-33
#define QUARTER_HIGH 0x1.921fb544p+0
#define QUARTER_LOW 0x1.0b4611a626331p-34

typedef union {
  double number;
  int64_t bits;
} double_bits;

enum { FRACTION_BITS = 52, EXPONENT_BIAS = 1023 };

// The sum of x^k / (first + k step)!, times first!, up to the factorial of `last`.
SMALL static double factorial_series(double x, int first, int step, int last) {
  double sum = 1, scale = 1;
  for (int n = last; n > first; n -= step) {
    scale *= step == 1 ? n : n * (n - 1);
    sum = scale + x * sum;
  }
  return sum / scale;
}

// The sum of x^k / (2 k + 1), for |x| up to 0.04.
SMALL static double odd_series(double x) {
  double sum = 0;
  for (int n = 21; n > 0; n -= 2) sum = 1.0 / n + x * sum;
  return sum;
}

SMALL double exp(double x) {
  if (x < -708) return 0;
  if (x > 709) return INFINITY;
  double octaves = rint(x * M_LOG2E);
  double_bits power = {.bits = ((int64_t)octaves + EXPONENT_BIAS) << FRACTION_BITS};
  return power.number * factorial_series(x - octaves * LN2_HIGH - octaves * LN2_LOW, 0, 1, 13);
}

SMALL double log(double x) {
  if (!(x >= 0x1p-1022 && x < INFINITY)) return x > 1 ? x : x >= 0 ? -INFINITY : NAN;
  int64_t octaves = (((double_bits){x * M_SQRT1_2}).bits >> FRACTION_BITS) - (EXPONENT_BIAS - 1);
  double_bits rest = {.bits = ((double_bits){x}).bits - octaves * (1LL << FRACTION_BITS)};
  double ratio = (rest.number - 1) / (rest.number + 1);
  return (double)octaves * M_LN2 + 2 * ratio * odd_series(ratio * ratio);
}

// The compiler turns pow(2, x) into this.
SMALL double exp2(double x) {
  return exp(x * M_LN2);
}

// For a base of 0 or more.
SMALL double pow(double base, double exponent) {
  return exponent == 0 ? 1 : exp(exponent * log(base));
}

SMALL static double sine_after(double angle, int quarters) {
  double whole = rint(angle * M_2_PI);
  // An angle too large to have a fraction left must still give a finite result.
  double rest = rd_clamp(angle - whole * QUARTER_HIGH - whole * QUARTER_LOW, -1, 1);
  int64_t quadrant = (int64_t)whole + quarters;
  double value = quadrant & 1 ? factorial_series(-rest * rest, 0, 2, 16)
                              : factorial_series(-rest * rest, 1, 2, 17) * rest;
  return quadrant & 2 ? -value : value;
}

SMALL double sin(double x) {
  return sine_after(x, 0);
}

SMALL double cos(double x) {
  return sine_after(x, 1);
}

SMALL double tan(double x) {
  return sine_after(x, 0) / sine_after(x, 1);
}

SMALL double atan2(double y, double x) {
  if (y == 0 && x >= 0) return y;
  if (x < 0) return copysign(RD_PI, y) - atan2(y, -x);
  // Each step halves the angle.
  for (int step = 0; step < 3; step++) x += sqrt(x * x + y * y);
  return 8 * (y / x) * odd_series(-(y / x) * (y / x));
}

#endif
