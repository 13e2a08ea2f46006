// A digital system in the form that wasm/dsp/filter/player.h plays.
#include "design/systems/decouple.h"

enum { COEFFICIENTS = 5 }; // of a section: b0, b1, b2, a1, a2
// A numerator that is longer than this and than its denominator plays as an FIR filter.
enum { LONGEST_FACTORED_NUMERATOR = 64 };
// Beyond this size a full state matrix costs far more than its blocks.
enum { LARGEST_FULL_MATRIX = 16 };
// How far the modes of those blocks may cancel each other.
#define LARGEST_CANCELLATION 1e6

static void require_stable(const rd_system *system) {
  rd_complex pole;
  if (rd_stability(system, &pole) != RD_IS_UNSTABLE) return;
  rd_fail(RD_UNSTABLE,
          "system must be stable or lossless, but its pole %s = { re: %g, im: %g } grows",
          rd_is_digital(system) ? "z" : "s", creal(pole), cimag(pole));
}

RD_CALL(require_stable) {
  require_stable(rd_get_system(args, "system"));
}

// Puts the sections of second order, and returns a bank of the others.
static rd_system *put_sections(const char *key, const rd_system *system) {
  rd_system *others = rd_system_new(RD_PARALLEL, system->sample_rate, system->section_count);
  others->section_count = 0;
  double *rows = RD_NEW(double, COEFFICIENTS * system->section_count), *row = rows;
  for (int i = 0; i < system->section_count; i++) {
    rd_section section = system->sections[i];
    if (section.a.count > 3) {
      others->sections[others->section_count++] = section;
      continue;
    }
    for (int k = 0; k < 3; k++) *row++ = section.b.values[k] / section.a.values[0];
    for (int k = 1; k < 3; k++) *row++ = section.a.values[k] / section.a.values[0];
  }
  rd_put_vector(key, rows, (int)(row - rows));
  return others;
}

static const rd_system *in_blocks(const rd_system *ss) {
  int size = ss->A.rows;
  if (size <= LARGEST_FULL_MATRIX) return ss;
  const rd_decoupled *form = rd_decouple(ss, RD_REPEAT_TOLERANCE);
  for (int i = 0; i < size; i++) {
    // The terms of an inner product that comes to 1.
    double sum = 0;
    for (int j = 0; j < size; j++)
      sum += fabs(RD_AT(form->inverse, i, j) * RD_AT(form->basis, j, i));
    if (!(sum < LARGEST_CANCELLATION)) return ss;
  }
  return form->system;
}

static void put_state_space(const rd_system *ss) {
  int states = ss->A.rows;
  rd_matrix joint = rd_matrix_new(states + ss->D.rows, states + ss->D.columns);
  rd_add_block(joint, 0, 0, 1, ss->A);
  rd_add_block(joint, 0, states, 1, ss->B);
  rd_add_block(joint, states, 0, 1, ss->C);
  rd_add_block(joint, states, states, 1, ss->D);
  rd_open_record("stateSpace");
  rd_put_number("states", states);
  rd_put_number("inputs", ss->D.columns);
  rd_put_number("outputs", ss->D.rows);
  rd_put_vector("values", joint.values, joint.rows * joint.columns);
  rd_close();
}

static void put_bank(const rd_system *bank) {
  const rd_system *repeated = put_sections("bank", bank);
  if (repeated->section_count > 0) put_state_space(rd_realize(repeated));
  rd_put_vector("taps", bank->direct.values, bank->direct.count);
}

static void put_cascade(const rd_system *system) {
  double one = 1;
  rd_polynomial taps = {1, &one};
  if (system->kind == RD_TF) {
    rd_polynomial b = rd_trim_trailing(system->sections->b),
                  a = rd_trim_trailing(system->sections->a);
    if (b.count > rd_max(a.count, LONGEST_FACTORED_NUMERATOR)) {
      system = rd_tf_new(taps, a, system->sample_rate);
      taps = b;
    }
  }
  system = rd_convert(system, RD_SOS);
  put_sections("cascade", system);
  rd_put_vector("taps", taps.values, taps.count);
}

RD_CALL(playable) {
  const rd_system *system = rd_get_system(args, "system");
  require_stable(system);
  rd_open_record(NULL);
  rd_put_number("radius", rd_largest_root(rd_poles(system)));
  if (system->kind == RD_SS) {
    put_state_space(in_blocks(system));
  } else if (rd_output_count(system) > 1) {
    put_state_space(rd_realize(system));
  } else if (system->kind == RD_PARALLEL || system->kind == RD_MODAL) {
    put_bank(rd_convert(system, RD_PARALLEL));
  } else {
    put_cascade(system);
  }
  rd_close();
}
