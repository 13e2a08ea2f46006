#include "design/systems/conversions/bank.h"
#include "design/core/arena.h"

// Multiplies a list that has room for the result by 1 - root / x.
static void multiply_by_factor(rd_complex *list, int count, rd_complex root) {
  for (int k = count - 1; k > 0; k--) list[k] -= rd_cmul(root, list[k - 1]);
}

// The terms of one pole over their common denominator.
static rd_section section_of(const rd_fraction *terms, int powers, bool is_digital) {
  rd_complex pole = terms->pole;
  bool is_pair = cimag(pole) > 0;
  int count = (is_pair ? 2 : 1) * powers + 1;
  rd_complex *b = RD_NEW(rd_complex, count), *a = RD_NEW(rd_complex, count);
  a[0] = 1;
  for (int k = 0; k < powers; k++) {
    multiply_by_factor(b, count, pole);
    multiply_by_factor(a, count, pole);
    b[is_digital ? 0 : k + 1] += terms[k].residue;
  }
  for (int k = 0; k < powers && is_pair; k++) {
    multiply_by_factor(b, count, conj(pole));
    multiply_by_factor(a, count, conj(pole));
  }
  rd_section section = {.b = rd_polynomial_new(count), .a = rd_polynomial_new(count)};
  for (int k = 0; k < count; k++) {
    section.b.values[k] = (is_pair ? 2 : 1) * creal(b[k]);
    section.a.values[k] = creal(a[k]);
  }
  return rd_pad(section, is_digital);
}

rd_system *rd_bank_of(rd_expansion expansion, double sample_rate) {
  rd_system *bank = rd_system_new(RD_PARALLEL, sample_rate, expansion.count);
  bank->section_count = 0;
  bank->direct = expansion.direct;
  for (int start = 0, end = 1; start < expansion.count; end++) {
    if (end < expansion.count && expansion.terms[end].power > 1) continue;
    bank->sections[bank->section_count++] =
        section_of(expansion.terms + start, end - start, sample_rate > 0);
    start = end;
  }
  return bank;
}
