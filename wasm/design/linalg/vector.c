#include "design/linalg/vector.h"

#include <float.h>

#include "common/simd.h"
#include "design/core/arena.h"

double rd_dot(const double *x, const double *y, int count) {
  f64x2 first = 0, second = 0, third = 0, fourth = 0;
  for (; count >= 8; count -= 8, x += 8, y += 8) {
    first += rd_load2(x) * rd_load2(y);
    second += rd_load2(x + 2) * rd_load2(y + 2);
    third += rd_load2(x + 4) * rd_load2(y + 4);
    fourth += rd_load2(x + 6) * rd_load2(y + 6);
  }
  f64x2 pair = (first + second) + (third + fourth);
  double sum = pair.x + pair.y;
  for (int i = 0; i < count; i++) sum += x[i] * y[i];
  return sum;
}

void rd_add_scaled(double *y, double factor, const double *x, int count) {
  if (factor == 0) return;
  for (; count >= 8; count -= 8, x += 8, y += 8) {
    rd_store2(y, rd_load2(y) + factor * rd_load2(x));
    rd_store2(y + 2, rd_load2(y + 2) + factor * rd_load2(x + 2));
    rd_store2(y + 4, rd_load2(y + 4) + factor * rd_load2(x + 4));
    rd_store2(y + 6, rd_load2(y + 6) + factor * rd_load2(x + 6));
  }
  for (int i = 0; i < count; i++) y[i] += factor * x[i];
}

void rd_rotate(double *x, double *y, rd_rotation rotation, int count) {
  double cosine = rotation.cosine, sine = rotation.sine;
  for (; count >= 2; count -= 2, x += 2, y += 2) {
    f64x2 along = rd_load2(x), across = rd_load2(y);
    rd_store2(x, cosine * along + sine * across);
    rd_store2(y, cosine * across - sine * along);
  }
  if (count > 0) {
    double along = *x;
    *x = cosine * along + sine * *y;
    *y = cosine * *y - sine * along;
  }
}

void rd_scale(double *x, double factor, int count) {
  for (int i = 0; i < count; i++) x[i] *= factor;
}

void rd_swap(double *x, double *y, int count) {
  for (int i = 0; i < count; i++) {
    double held = x[i];
    x[i] = y[i];
    y[i] = held;
  }
}

double rd_largest(const double *x, int count) {
  double largest = 0;
  for (int i = 0; i < count; i++) {
    if (fabs(x[i]) > largest || isnan(x[i])) largest = fabs(x[i]);
  }
  return largest;
}

double rd_unit_scale(double size) {
  if (!(size > 0 && size <= DBL_MAX)) return 1;
  int exponent;
  frexp(size, &exponent);
  return ldexp(1, rd_min(1 - exponent, DBL_MAX_EXP - 1));
}

static bool is_safe_square(double square) {
  return square > DBL_MIN / DBL_EPSILON && square < DBL_MAX;
}

double rd_length(const double *x, int count) {
  double square = rd_dot(x, x, count);
  if (is_safe_square(square)) return sqrt(square);
  double scale = rd_unit_scale(rd_largest(x, count)), sum = 0;
  for (int i = 0; i < count; i++) sum += (scale * x[i]) * (scale * x[i]);
  return sqrt(sum) / scale;
}

// A merge sort of ever longer runs.
int *rd_sort_order(const double *keys, int count) {
  int *order = RD_NEW(int, count);
  for (int i = 0; i < count; i++) order[i] = i;
  for (int run = 1; run < count; run *= 2) {
    rd_mark mark = rd_arena_mark();
    const int *from = RD_COPY(int, order, count);
    for (int start = 0; start < count; start += 2 * run) {
      int middle = rd_min(start + run, count), end = rd_min(middle + run, count);
      for (int i = start, left = start, right = middle; i < end; i++) {
        bool takes_right = left == middle || (right < end && keys[from[right]] < keys[from[left]]);
        order[i] = from[takes_right ? right++ : left++];
      }
    }
    rd_release(mark);
  }
  return order;
}

rd_rotation rd_rotation_onto(double x, double y) {
  if (y == 0) return (rd_rotation){.cosine = 1, .sine = 0, .length = x};
  double square = x * x + y * y;
  double length = is_safe_square(square) ? sqrt(square) : hypot(x, y);
  return (rd_rotation){.cosine = x / length, .sine = y / length, .length = length};
}

double rd_make_reflector(double *x, int count) {
  double head = x[0], tail = rd_length(x + 1, count - 1);
  if (tail < DBL_MIN) {
    rd_scale(x, 0, count);
    return head;
  }
  // This sign makes head - result a sum, free of cancellation.
  double result = -copysign(rd_rotation_onto(head, tail).length, head);
  x[0] = head - result;
  rd_scale(x, 1 / (fabs(result) * sqrt(1 - head / result)), count);
  return result;
}

void rd_reflect(double *x, const double *v, int count) {
  rd_add_scaled(x, -rd_dot(v, x, count), v, count);
}

double rd_clean_sum(const double *terms, int count) {
  double sum = 0, size = 0;
  for (int i = 0; i < count; i++) {
    sum += terms[i];
    size += fabs(terms[i]);
  }
  return fabs(sum) < 32 * DBL_EPSILON * size ? 0 : sum;
}
