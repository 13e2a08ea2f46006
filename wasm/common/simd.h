// Portable 128-bit vectors. They may sit at any element's address and alias their element type,
// so `*(f32x4 *)(samples + 1)` is a valid unaligned load or store.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef float f32x4 __attribute__((ext_vector_type(4), aligned(4), may_alias));
typedef int32_t i32x4 __attribute__((ext_vector_type(4), aligned(4), may_alias));
typedef uint32_t u32x4 __attribute__((ext_vector_type(4), aligned(4), may_alias));
typedef double f64x2 __attribute__((ext_vector_type(2), aligned(8), may_alias));

// One lane of an f32x4 in memory. A plain subscript would copy the vector through the stack.
#define RD_LANE(vector, lane) (((float *)&(vector))[lane])

static inline f32x4 rd_load4(const float *from) {
  return *(const f32x4 *)from;
}

static inline void rd_store4(float *to, f32x4 value) {
  *(f32x4 *)to = value;
}

static inline f64x2 rd_load2(const double *from) {
  return *(const f64x2 *)from;
}

static inline void rd_store2(double *to, f64x2 value) {
  *(f64x2 *)to = value;
}

// `mask` is the result of a comparison.
static inline f32x4 rd_select4(i32x4 mask, f32x4 where_true, f32x4 where_false) {
  return (f32x4)((mask & (i32x4)where_true) | (~mask & (i32x4)where_false));
}

static inline bool rd_any4(i32x4 mask) {
#ifdef __wasm_simd128__
  typedef signed char bytes __attribute__((vector_size(16)));
  return __builtin_wasm_any_true_v128((bytes)mask);
#else
  return (mask.x | mask.y | mask.z | mask.w) != 0;
#endif
}

static inline f32x4 rd_abs4(f32x4 x) {
  return (f32x4)((i32x4)x & 0x7fffffff);
}

static inline f32x4 rd_sqrt4(f32x4 x) {
#ifdef __wasm_simd128__
  return __builtin_wasm_sqrt_f32x4(x);
#else
  for (int i = 0; i < 4; i++) x[i] = __builtin_sqrtf(x[i]);
  return x;
#endif
}

static inline f32x4 rd_min4(f32x4 a, f32x4 b) {
#ifdef __wasm_simd128__
  return __builtin_wasm_pmin_f32x4(a, b);
#else
  return rd_select4(b < a, b, a);
#endif
}

static inline f32x4 rd_max4(f32x4 a, f32x4 b) {
#ifdef __wasm_simd128__
  return __builtin_wasm_pmax_f32x4(a, b);
#else
  return rd_select4(a < b, b, a);
#endif
}

static inline float rd_sum4(f32x4 x) {
  return (x.x + x.y) + (x.z + x.w);
}

static inline float rd_largest4(f32x4 x) {
  x = rd_max4(x, x.zwxy);
  return rd_max4(x, x.yxwz).x;
}

static inline void rd_transpose4(f32x4 rows[4]) {
  f32x4 low01 = __builtin_shufflevector(rows[0], rows[1], 0, 4, 1, 5);
  f32x4 low23 = __builtin_shufflevector(rows[2], rows[3], 0, 4, 1, 5);
  f32x4 high01 = __builtin_shufflevector(rows[0], rows[1], 2, 6, 3, 7);
  f32x4 high23 = __builtin_shufflevector(rows[2], rows[3], 2, 6, 3, 7);
  rows[0] = __builtin_shufflevector(low01, low23, 0, 1, 4, 5);
  rows[1] = __builtin_shufflevector(low01, low23, 2, 3, 6, 7);
  rows[2] = __builtin_shufflevector(high01, high23, 0, 1, 4, 5);
  rows[3] = __builtin_shufflevector(high01, high23, 2, 3, 6, 7);
}
