// Partial fractions gathered into parallel sections, or into the modes of a modal model.
#include "design/systems/fractions.h"

enum { MAX_CHANNELS = 32 }; // of a modal model

// Multiplies a list that has room for the result by 1 - root / x.
static void multiply_by_factor(rd_complex *list, int count, rd_complex root) {
  for (int k = count - 1; k > 0; k--) list[k] -= rd_cmul(root, list[k - 1]);
}

// The terms of one pole over their common denominator.
static rd_section section_of(const rd_term *terms, int powers, bool is_digital) {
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
  rd_section section = {rd_polynomial_new(count), rd_polynomial_new(count)};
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

rd_complex rd_mode_pole(const rd_system *model, int mode) {
  rd_complex step = model->modes.exponents[mode] / model->sample_rate;
  return cimag(step) > RD_PI * (1 - 1e-15) ? -exp(creal(step)) : rd_cexp(step);
}

void rd_require_below_nyquist(rd_complex root, double sample_rate, const char *noun,
                              const char *advice) {
  double frequency = fabs(cimag(root)) / RD_TWO_PI;
  if (frequency < sample_rate / 2) return;
  rd_fail(RD_INVALID_ARGUMENT,
          "each %s of system must lie below half of sampleRate, %g Hz, but one at %g Hz would "
          "alias; raise sampleRate%s",
          noun, sample_rate / 2, frequency, advice);
}

static rd_complex exponent_of(rd_term term, const rd_system *system, double sample_rate,
                              double scale) {
  bool is_digital = rd_is_digital(system),
       is_lossless = rd_is_lossless(term.pole, is_digital, scale);
  if (term.power > 1 || (!is_lossless && rd_margin(term.pole, is_digital) < 0)) {
    rd_fail(term.power > 1 ? RD_NO_SOLUTION : RD_UNSTABLE,
            "system has no modal form: its pole { re: %g, im: %g } is %s; \"parallel\" can hold it",
            creal(term.pole), cimag(term.pole), term.power > 1 ? "repeated" : "unstable");
  }
  rd_complex exponent = term.pole;
  if (is_digital) {
    exponent = sample_rate * rd_cmplx(log(cabs(term.pole)), fabs(carg(term.pole)));
  } else {
    rd_require_below_nyquist(exponent, sample_rate, "pole", "");
  }
  return is_lossless ? rd_cmplx(0, cimag(exponent)) : exponent;
}

rd_system *rd_modal_of(const rd_system *system, double sample_rate) {
  // A direct term is a mode that is over within a sample: exp(-1000) is 0 in double precision.
  const double instant_decay = 1000, negligible = 1e-12;
  int channels = rd_output_count(system);
  if (rd_input_count(system) > 1 || channels > MAX_CHANNELS) {
    rd_fail(RD_INVALID_ARGUMENT,
            "system must have one input and at most %d outputs to be modal, but has %d and %d",
            MAX_CHANNELS, rd_input_count(system), channels);
  }
  const rd_expansion *outputs = rd_expand_outputs(system);
  int count = outputs->count;
  rd_mode_set modes = {count, channels, RD_NEW(rd_complex, count + 1),
                       RD_NEW(rd_complex, (count + 1) * channels)};
  double scale = 0, *frequencies = RD_NEW(double, count);
  for (int i = 0; i < count; i++) scale = fmax(scale, cabs(outputs->terms[i].pole));
  for (int i = 0; i < count; i++) {
    modes.exponents[i] = exponent_of(outputs->terms[i], system, sample_rate, scale);
    frequencies[i] = cimag(modes.exponents[i]);
  }
  const int *order = rd_sort_order(frequencies, count);
  rd_reorder_rows((rd_matrix){count, 2, (double *)modes.exponents}, order);
  modes.exponents[count] = -instant_decay * sample_rate;

  for (int c = 0; c < channels; c++) {
    double loudest = 0;
    for (int i = 0; i < count; i++) {
      rd_term term = outputs[c].terms[order[i]];
      rd_complex weight =
          term.residue * (cimag(term.pole) > 0 ? 2 : 1) / (rd_is_digital(system) ? 1 : sample_rate);
      modes.weights[i * channels + c] = weight;
      loudest = fmax(loudest, cabs(weight));
    }
    rd_polynomial direct = outputs[c].direct;
    if (direct.count > 1) {
      rd_fail(RD_NO_SOLUTION,
              "system has no modal form: beside its modes it has a polynomial of degree %d; "
              "\"parallel\" can hold it",
              direct.count - 1);
    }
    if (direct.count == 0 || fabs(direct.values[0]) <= negligible * loudest) continue;
    modes.weights[count * channels + c] = direct.values[0];
    modes.count = count + 1;
  }
  rd_system *model = rd_system_new(RD_MODAL, sample_rate, 0);
  model->modes = modes;
  return model;
}
