#include "design/systems/forms/system_calls.h"
#include "common/spec_calls.h"
#include "design/core/arena.h"
#include "design/core/core_calls.h"
#include "design/linalg/complex_matrix.h"
#include "design/linalg/matrix_calls.h"
#include "design/systems/forms/roots.h"

#include <float.h>

static const char *const KIND_NAMES[] = {
    [RD_TF] = "tf", [RD_ZPK] = "zpk",    [RD_SOS] = "sos", [RD_PARALLEL] = "parallel",
    [RD_SS] = "ss", [RD_MODAL] = "modal"};

rd_kind rd_get_kind(const rd_value *record, const char *key) {
  return RD_GET_CHOICE(record, key, KIND_NAMES);
}

static rd_polynomial get_polynomial(const rd_value *record, const char *key) {
  return rd_polynomial_from(rd_get_numbers(record, key), rd_get_count(record, key));
}

// Puts conjugates side by side, and makes them exact.
static rd_roots get_roots(const rd_value *record, const char *name, const char *key) {
  const double tolerance = 1e-9;
  int count;
  rd_complex *given = rd_get_complex(record, key, &count);
  bool *is_taken = RD_NEW(bool, count);
  rd_roots roots = rd_roots_new(count);
  for (int i = 0; i < count; i++) {
    if (is_taken[i]) continue;
    rd_complex root = given[i];
    // A root that is its own nearest conjugate is real.
    int nearest = i;
    for (int j = i + 1; j < count; j++) {
      if (!is_taken[j] && cabs(given[j] - conj(root)) < cabs(given[nearest] - conj(root)))
        nearest = j;
    }
    if (cabs(given[nearest] - conj(root)) > tolerance * cabs(root)) {
      rd_fail(
          RD_INVALID_ARGUMENT,
          "%s.%s must hold the conjugate of each complex root, but has none for { re: %g, im: %g }",
          name, key, creal(root), cimag(root));
    }
    is_taken[nearest] = true;
    rd_add_root(&roots, rd_cmplx(creal(root), nearest == i ? 0 : fabs(cimag(root))));
  }
  return roots;
}

const rd_system *rd_get_system(const rd_value *record, const char *key) {
  const rd_value *sent = rd_field(record, key), *rows = rd_field(sent, "sections");
  rd_kind kind = rd_get_kind(sent, "kind");
  rd_system *system =
      rd_system_new(kind, rd_get_number(sent, "sampleRate"), kind == RD_TF ? 1 : rd_count(rows));
  rd_section *section = system->sections;
  RD_EACH (row, rows) {
    int half = rd_count(row) / 2;
    *section++ = (rd_section){.b = rd_polynomial_from(rd_numbers(row), half),
                              .a = rd_polynomial_from(rd_numbers(row) + half, half)};
  }
  if (kind == RD_TF) {
    *section = (rd_section){.b = get_polynomial(sent, "b"), .a = get_polynomial(sent, "a")};
  } else if (kind == RD_PARALLEL) {
    system->direct = get_polynomial(sent, "direct");
  } else if (kind == RD_ZPK) {
    system->zeros = get_roots(sent, key, "zeros");
    system->poles = get_roots(sent, key, "poles");
    system->gain = rd_get_number(sent, "gain");
  } else if (kind == RD_SS) {
    system->A = rd_get_matrix(sent, "A");
    system->B = rd_get_matrix(sent, "B");
    system->C = rd_get_matrix(sent, "C");
    system->D = rd_get_matrix(sent, "D");
    // An array of no rows cannot say how long they are.
    system->B.columns = system->D.columns;
  } else if (kind == RD_MODAL) {
    rd_modal_spec model = rd_read_modal(sent);
    system->modes = rd_mode_set_of(&model);
  }
  for (int i = 0; rd_is_digital(system) && i < system->section_count; i++) {
    if (system->sections[i].a.values[0] != 0) continue;
    rd_fail(RD_INVALID_ARGUMENT,
            "each denominator of %s must start with a number other than 0 to be causal, but one "
            "starts with 0",
            key);
  }
  return system;
}

// Refuses what could not be read back, and turns -0, which JSON cannot hold, into 0.
static double *storable(const void *values, int count) {
  double *copy = RD_COPY(double, values, count);
  for (int i = 0; i < count; i++) {
    if (!isfinite(copy[i])) rd_fail_overflow();
    copy[i] += 0.0;
  }
  return copy;
}

static void put_polynomial(const char *key, rd_polynomial p) {
  rd_put_array(key, storable(p.values, p.count), p.count);
}

static void put_roots(const char *key, rd_roots roots) {
  rd_put_complex_list(key, (rd_complex *)storable(roots.values, 2 * roots.count), roots.count);
}

void rd_put_finite_matrix(const char *key, rd_matrix block) {
  block.values = storable(block.values, block.rows * block.columns);
  rd_put_matrix(key, block);
}

static void put_sections(const rd_system *system) {
  rd_open_list("sections");
  for (int i = 0; i < system->section_count; i++) {
    rd_mark mark = rd_arena_mark();
    rd_section section = system->sections[i];
    int half = section.a.count;
    rd_polynomial row = rd_polynomial_new(2 * half);
    rd_add_scaled(row.values, 1, section.b.values, half);
    rd_add_scaled(row.values + half, 1, section.a.values, half);
    put_polynomial(NULL, row);
    rd_release(mark);
  }
  rd_close();
}

// The loudest channel sets the amplitude and phase, and the others are relative to it.
static void put_mode(rd_complex exponent, const rd_complex *weights, int channels, double nyquist) {
  rd_complex loudest = 0;
  for (int c = 0; c < channels; c++) {
    if (!(cabs(weights[c]) <= cabs(loudest))) loudest = weights[c];
  }
  double frequency = fabs(cimag(exponent)) / RD_TWO_PI;
  if (fabs(frequency - nyquist) <= 4 * DBL_EPSILON * nyquist) frequency = nyquist;
  if (!(cabs(loudest) <= RD_LARGEST_GAIN && frequency <= RD_HIGHEST_MODE_HZ)) {
    rd_fail(RD_NO_SOLUTION,
            "a mode's amplitude and frequency must be at most %g, but would be %g and %g",
            RD_LARGEST_GAIN, cabs(loudest), frequency);
  }
  rd_open_record(NULL);
  rd_put_number("frequency", frequency);
  rd_put_number("t60", RD_LN_1000 / fabs(creal(exponent)));
  rd_put_number("amplitude", cabs(loudest));
  rd_put_number("phase", carg(loudest) + 0.0);
  if (channels > 1) {
    rd_polynomial gains = rd_polynomial_new(channels), phases = rd_polynomial_new(channels);
    for (int c = 0; c < channels && loudest != 0; c++) {
      rd_complex ratio = rd_cdiv(weights[c], loudest);
      gains.values[c] = copysign(cabs(ratio), creal(ratio));
      phases.values[c] = carg(ratio * copysign(1, creal(ratio)));
    }
    put_polynomial("gains", gains);
    put_polynomial("phases", phases);
  }
  rd_close();
}

void rd_put_system(const char *key, const rd_system *system) {
  rd_mark mark = rd_arena_mark();
  rd_kind kind = system->kind;
  if (system->gain_exponent != 0) system = rd_with_plain_gain(RD_COPY(rd_system, system, 1));
  rd_open_record(key);
  rd_put_text("kind", KIND_NAMES[kind]);
  if (kind != RD_MODAL) rd_put_text("domain", rd_is_digital(system) ? "z" : "s");
  if (rd_is_digital(system)) rd_put_number("sampleRate", system->sample_rate);
  if (kind == RD_TF) {
    put_polynomial("b", system->sections->b);
    put_polynomial("a", system->sections->a);
  } else if (kind == RD_ZPK) {
    put_roots("zeros", system->zeros);
    put_roots("poles", system->poles);
    rd_put_number("gain", *storable(&system->gain, 1));
  } else if (kind == RD_SS) {
    rd_put_finite_matrix("A", system->A);
    rd_put_finite_matrix("B", system->B);
    rd_put_finite_matrix("C", system->C);
    rd_put_finite_matrix("D", system->D);
  } else if (kind == RD_MODAL) {
    rd_mode_set modes = system->modes;
    rd_open_list("modes");
    for (int i = 0; i < modes.count; i++) {
      put_mode(modes.exponents[i], modes.weights + i * modes.channels, modes.channels,
               system->sample_rate / 2);
    }
    rd_close();
  } else {
    put_sections(system);
    if (kind == RD_PARALLEL) put_polynomial("direct", system->direct);
  }
  rd_close();
  rd_release(mark);
}
