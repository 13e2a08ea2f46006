// Levenberg-Marquardt (Marquardt, 1963) on the errors in dB, with its bounds kept by projection and
// an active set. One iteration is:
//
//   1. Errors      Level, and phase if it is fitted, at each point of the grid.
//   2. Jacobian    In closed form. The logarithm of a cascade is a sum over its quadratics, so each
//                  pair of rows depends on one quadratic alone.
//   3. Active set  Parameters that are held, or that press against a bound, leave the equations.
//   4. Step        The damped normal equations by Cholesky, projected back within the bounds.
//   5. Accept      Keep a step that lowers the cost and relax the damping; otherwise raise it.
//
// Gain, delay and constant phase enter linearly, so they can also be solved for apart: see
// rd_recentre_cascade.
#include "common/simd.h"
#include "design/core/arena.h"
#include "design/filters/cascade/cascade.h"
#include "design/linalg/solve.h"
#include "design/signal/spectrum.h"

// A radian of phase counts as much as a neper of level.
static const double DB_PER_NEPER = 2 * RD_DB_PER_LOG_POWER;
static const double FIRST_DAMPING = 1e-3, LEAST_DAMPING = 1e-10, MOST_DAMPING = 1e4;
// Unequal, so that the damping does not swing between the same two values.
static const double DAMPING_FALL = 4, DAMPING_RISE = 5;
// Added to the curvature that scales the damping, so that idle parameters do not run away.
static const double IDLE_CURVATURE = 1;
// An RMS error of a millionth of a decibel.
static const double NEGLIGIBLE_COST = 1e-12;

// How far the delay is searched each way, as phase at the top of the band.
enum { SCANNED_RADIANS = 256 };

// Numerators have even indices and denominators odd ones.
static rd_quadratic quadratic_at(const rd_biquads *cascade, int index) {
  int signs = index % 2 ? 0 : cascade->signs[index / 2];
  return rd_quadratic_of(RD_SECTION(cascade, 0) + 2 * index, signs);
}

// At s = j t, the quadratic is (constant - t^2) + j linear t.
static inline f64x2 power_at(rd_quadratic q, f64x2 tangent) {
  f64x2 re = q.constant - tangent * tangent;
  f64x2 im = q.linear * tangent;
  return re * re + im * im;
}

// Stage 1.
double rd_cascade_errors(const rd_fit_grid *grid, const rd_biquads *cascade, double *errors) {
  const double *values = cascade->values;
  int phases = grid->errors - grid->count;
  double *phase = errors + grid->count;
  for (int i = 0; i < grid->count; i++) errors[i] = 1;
  for (int i = 0; i < phases; i++) {
    phase[i] = values[RD_FIT_OFFSET] - values[RD_FIT_DELAY] * grid->omegas[i] - grid->phases[i];
  }
  // Powers are multiplied up, so that a point costs one logarithm.
  for (int section = 0; section < cascade->count; section++) {
    rd_quadratic zero = quadratic_at(cascade, 2 * section);
    rd_quadratic pole = quadratic_at(cascade, 2 * section + 1);
    for (int i = 0; i < grid->count; i += 2) {
      f64x2 tangent = rd_load2(grid->tangents + i);
      rd_store2(errors + i,
                rd_load2(errors + i) * power_at(zero, tangent) / power_at(pole, tangent));
    }
    for (int i = 0; i < phases; i++) {
      double t = grid->tangents[i];
      phase[i] += atan2(zero.linear * t, zero.constant - t * t) -
                  atan2(pole.linear * t, pole.constant - t * t);
    }
  }
  for (int i = 0; i < grid->count; i++) {
    double level = values[RD_FIT_GAIN] + RD_DB_PER_LOG_POWER * log(errors[i]);
    errors[i] = grid->scales[i] * (level - rd_clamp(level, grid->lowest[i], grid->highest[i]));
  }
  for (int i = 0; i < phases; i++) {
    phase[i] = DB_PER_NEPER * grid->scales[i] * (grid->wraps ? rd_wrap_phase(phase[i]) : phase[i]);
  }
  return rd_dot(errors, errors, grid->errors);
}

// The derivatives of the errors by the centre and the damping of one quadratic. They are the real
// (level) and imaginary (phase) parts of those of its complex logarithm.
static void differentiate(const rd_fit_grid *grid, rd_quadratic q, double factor,
                          const double *scales, double *by_centre, double *by_damping) {
  int phases = grid->errors - grid->count;
  for (int i = 0; i < grid->count; i += 2) {
    f64x2 tangent = rd_load2(grid->tangents + i);
    f64x2 re = q.constant - tangent * tangent;
    f64x2 im = q.linear * tangent;
    f64x2 scale = factor * rd_load2(scales + i) / (re * re + im * im);
    rd_store2(by_damping + i, scale * im * im);
    rd_store2(by_centre + i, scale * (im * im + 2 * q.constant * re));
    if (i >= phases) continue;
    rd_store2(by_damping + grid->count + i, scale * im * re);
    rd_store2(by_centre + grid->count + i, scale * im * (re - 2 * q.constant));
  }
}

// Stage 2: a row for each parameter.
static void fill_jacobian(const rd_fit_grid *grid, const rd_biquads *cascade, const double *errors,
                          rd_matrix jacobian) {
  double *scales = RD_ROW(jacobian, RD_FIT_GAIN);
  for (int i = 0; i < grid->count; i++) {
    scales[i] = i < grid->inside || errors[i] != 0 ? grid->scales[i] : 0;
  }
  for (int i = 0; i < grid->errors - grid->count; i++) {
    RD_AT(jacobian, RD_FIT_OFFSET, grid->count + i) = DB_PER_NEPER * scales[i];
    RD_AT(jacobian, RD_FIT_DELAY, grid->count + i) = -DB_PER_NEPER * scales[i] * grid->omegas[i];
  }
  for (int index = 0; index < 2 * cascade->count; index++) {
    double *rows = RD_ROW(jacobian, RD_FIT_FIRST_SECTION + 2 * index);
    differentiate(grid, quadratic_at(cascade, index), index % 2 ? -DB_PER_NEPER : DB_PER_NEPER,
                  scales, rows, rows + jacobian.columns);
  }
}

static void confine(const rd_fit_grid *grid, rd_biquads *cascade) {
  for (int index = 0; index < 2 * cascade->count; index++) {
    rd_confine_quadratic(grid, RD_SECTION(cascade, 0) + 2 * index, index % 2 == 0);
  }
}

// Wrapped errors have a minimum for every cycle of delay, so the delay and the sign are found by
// trying them in turn, a radian at the top of the band at a time.
static void scan_delay(const rd_fit_grid *grid, const double *errors, rd_biquads *cascade) {
  double step = 1 / grid->omegas[grid->inside - 1];
  double *agreement = RD_NEW(double, 2 * SCANNED_RADIANS + 1);
  for (int i = 0; i < grid->inside; i++) {
    double error = errors[i] / (DB_PER_NEPER * grid->scales[i]);
    rd_complex turn = rd_phasor(-step * grid->omegas[i]);
    rd_complex term = grid->scales[i] * grid->scales[i] *
                      rd_phasor(error + SCANNED_RADIANS * step * grid->omegas[i]);
    for (int k = 0; k <= 2 * SCANNED_RADIANS; k++, term = rd_cmul(term, turn))
      agreement[k] += creal(term);
  }
  int best = SCANNED_RADIANS;
  for (int k = 0; k <= 2 * SCANNED_RADIANS; k++) {
    if (fabs(agreement[k]) > fabs(agreement[best])) best = k;
  }
  cascade->values[RD_FIT_DELAY] += (best - SCANNED_RADIANS) * step;
  if (agreement[best] < 0) cascade->values[RD_FIT_OFFSET] += RD_PI;
}

void rd_recentre_cascade(const rd_fit_grid *grid, rd_biquads *cascade) {
  double *errors = RD_NEW(double, grid->errors);
  confine(grid, cascade);
  rd_cascade_errors(grid, cascade, errors);
  cascade->values[RD_FIT_GAIN] -= rd_dot(grid->scales, errors, grid->inside);
  if (grid->errors == grid->count) return;
  if (grid->wraps) {
    scan_delay(grid, errors + grid->count, cascade);
    return;
  }
  // A straight line through the errors in phase.
  double *ramp = RD_NEW(double, grid->inside);
  for (int i = 0; i < grid->inside; i++) ramp[i] = grid->scales[i] * grid->omegas[i];
  double ramp_mean = rd_dot(ramp, grid->scales, grid->inside);
  double ramp_power = rd_dot(ramp, ramp, grid->inside);
  double mean = rd_dot(errors + grid->count, grid->scales, grid->inside) / DB_PER_NEPER;
  double moment = rd_dot(errors + grid->count, ramp, grid->inside) / DB_PER_NEPER;
  double shift = (moment * ramp_mean - mean * ramp_power) / (ramp_power - ramp_mean * ramp_mean);
  double *offset = &cascade->values[RD_FIT_OFFSET];
  if (grid->first_free > RD_FIT_OFFSET) shift = RD_PI * rint((*offset + shift) / RD_PI) - *offset;
  *offset += shift;
  cascade->values[RD_FIT_DELAY] += (moment + shift * ramp_mean) / ramp_power;
}

// Stage 3. A parameter presses against a bound if a nudge downhill is projected back.
static void drop_active_bounds(const rd_fit_grid *grid, const rd_biquads *cascade, rd_matrix normal,
                               double *descent) {
  const double nudge = 1e-3;
  rd_biquads probe = *cascade;
  for (int k = RD_FIT_FIRST_SECTION; k < normal.rows; k++)
    probe.values[k] += copysign(nudge, descent[k]);
  confine(grid, &probe);
  for (int k = 0; k < normal.rows; k++) {
    double allowed = (probe.values[k] - cascade->values[k]) / copysign(nudge, descent[k]);
    if (k < RD_FIT_FIRST_SECTION ? k >= grid->first_free : allowed > 0.999) continue;
    descent[k] = 0;
    for (int j = 0; j < normal.rows; j++) RD_AT(normal, k, j) = RD_AT(normal, j, k) = 0;
  }
}

// Stage 4, less the projection.
static bool take_step(rd_matrix normal, const double *descent, double damping, rd_biquads *trial) {
  rd_matrix damped = rd_matrix_copy(normal);
  for (int k = 0; k < normal.rows; k++) {
    RD_AT(damped, k, k) += damping * (RD_AT(normal, k, k) + IDLE_CURVATURE);
  }
  if (!rd_cholesky(damped)) return false;
  rd_matrix step = rd_matrix_from(descent, normal.rows, 1);
  rd_cholesky_solve(damped, step);
  rd_add_scaled(trial->values, 1, step.values, normal.rows);
  return true;
}

void rd_refine_cascade(const rd_fit_grid *grid, rd_biquads *cascade, int steps, double tolerance) {
  rd_mark start = rd_arena_mark();
  int size = RD_FIT_FIRST_SECTION + RD_PER_SECTION * cascade->count;
  rd_matrix jacobian = rd_matrix_new(size, grid->errors);
  double *errors = RD_NEW(double, grid->errors);
  confine(grid, cascade);
  cascade->cost = fmin(rd_cascade_errors(grid, cascade, errors), INFINITY);
  double damping = FIRST_DAMPING;
  for (int slow_steps = 0; steps > 0 && slow_steps < 2 && cascade->cost > NEGLIGIBLE_COST;
       steps--) {
    rd_mark mark = rd_arena_mark();
    fill_jacobian(grid, cascade, errors, jacobian);
    rd_matrix normal = rd_gram(jacobian);
    double *descent = RD_NEW(double, size);
    for (int k = 0; k < size; k++) descent[k] = -rd_dot(RD_ROW(jacobian, k), errors, grid->errors);
    drop_active_bounds(grid, cascade, normal, descent);
    // Stage 5.
    double before = cascade->cost;
    while (damping < MOST_DAMPING && cascade->cost == before) {
      rd_biquads trial = *cascade;
      if (take_step(normal, descent, damping, &trial)) {
        confine(grid, &trial);
        trial.cost = rd_cascade_errors(grid, &trial, errors);
      }
      if (trial.cost < before) *cascade = trial;
      damping = trial.cost < before ? fmax(damping / DAMPING_FALL, LEAST_DAMPING)
                                    : damping * DAMPING_RISE;
    }
    slow_steps = before - cascade->cost > tolerance * before ? 0 : slow_steps + 1;
    rd_release(mark);
  }
  rd_release(start);
}
