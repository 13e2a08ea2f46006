#include "design/strings/body.h"

#include "common/spec_calls.h"
#include "design/filters/excitation.h"
#include "design/filters/spectrum.h"
#include "design/linalg/vector.h"

// Keeps tails clear of denormals, which are slow.
static const double NEGLIGIBLE = 1e-250;
// As in web/lib/models/modal.js.
static const double LARGEST_AMPLITUDE = 1e12;

static rd_complex root_of(const rd_resonators *resonators, int index) {
  rd_complex pole = resonators->modes.poles[index];
  return exp(creal(pole)) * rd_phasor(cimag(pole));
}

rd_resonators rd_series_resonators(rd_modes modes, double isolation) {
  rd_resonators series = {.modes = modes, .isolations = RD_NEW(double, modes.count), .direct = 1};
  for (int i = 0; i < modes.count; i++) series.isolations[i] = isolation;
  return series;
}

void rd_resonator_section(const rd_resonators *resonators, int index, double *section) {
  rd_complex root = root_of(resonators, index);
  double gain = resonators->gains ? resonators->gains[index] : 1;
  double *a = section + 3;
  a[0] = 1;
  a[1] = -2 * creal(root);
  a[2] = rd_norm(root);
  if (resonators->isolations) {
    double r = resonators->isolations[index];
    section[0] = 1;
    section[1] = a[1] * (1 + gain * (r - 1));
    section[2] = a[2] * (1 + gain * (r * r - 1));
  } else {
    rd_complex amplitude = gain * resonators->modes.amplitudes[index];
    section[0] = creal(amplitude);
    section[1] = -creal(rd_cmul(amplitude, conj(root)));
    section[2] = 0;
  }
}

typedef struct {
  double coefficients[RD_SECTION_SIZE];
  double state[2];
} biquad;

// All sections advance together, so that each one's feedback does not hold up the others.
static void run(const rd_resonators *resonators, bool inverse, double *samples, int count) {
  rd_mark mark = rd_arena_mark();
  int sections = resonators->modes.count;
  biquad *biquads = RD_NEW(biquad, sections);
  for (int i = 0; i < sections; i++) {
    double *coefficients = biquads[i].coefficients;
    rd_resonator_section(resonators, i, coefficients);
    if (inverse) rd_swap(coefficients, coefficients + 3, 3);
  }
  for (int n = 0; n < count; n++) {
    double total = resonators->direct * samples[n];
    for (biquad *self = biquads; self < biquads + sections; self++) {
      const double *b = self->coefficients;
      const double *a = b + 3;
      double x = resonators->isolations ? total : samples[n];
      double y = b[0] * x + self->state[0];
      if (fabs(y) < NEGLIGIBLE) y = 0;
      self->state[0] = b[1] * x - a[1] * y + self->state[1];
      self->state[1] = b[2] * x - a[2] * y;
      total = resonators->isolations ? y : total + y;
    }
    samples[n] = total;
  }
  rd_release(mark);
}

void rd_resonate(const rd_resonators *resonators, double *samples, int count) {
  run(resonators, false, samples, count);
}

void rd_inverse_filter(const rd_resonators *series, double *samples, int count) {
  run(series, true, samples, count);
}

// The series form at `z`, without the factor 1 / (1 - root / z) of the resonator `skipped`.
static rd_complex series_at(const rd_resonators *series, rd_complex z, int skipped) {
  rd_complex product = series->direct;
  for (int i = 0; i < 2 * series->modes.count; i++) {
    rd_complex root = i % 2 ? conj(root_of(series, i / 2)) : root_of(series, i / 2);
    product *= (z - series->isolations[i / 2] * root) / (i == 2 * skipped ? z : z - root);
  }
  return product;
}

double rd_series_gain_at(const rd_resonators *series, double angle) {
  return sqrt(rd_norm(series_at(series, rd_phasor(angle), -1)));
}

double rd_series_gain(const rd_resonators *series) {
  double largest = rd_series_gain_at(series, 0);
  for (int i = 0; i < series->modes.count; i++) {
    largest = fmax(largest, rd_series_gain_at(series, cimag(series->modes.poles[i])));
  }
  return largest;
}

// Residues come from the roots themselves: a polynomial of this order would lose them.
rd_resonators rd_parallel_resonators(const rd_resonators *series, double sample_rate) {
  rd_resonators parallel = {.modes = series->modes, .direct = series->direct};
  parallel.modes.amplitudes = RD_NEW(rd_complex, series->modes.count);
  for (int i = 0; i < series->modes.count; i++) {
    rd_complex amplitude = 2 * series_at(series, root_of(series, i), i);
    if (!(sqrt(rd_norm(amplitude)) <= LARGEST_AMPLITUDE)) {
      rd_fail(RD_NO_SOLUTION,
              "the resonator at %g Hz would have an amplitude above %g in parallel form: remove "
              "any that repeats it, or raise the isolation",
              cimag(series->modes.poles[i]) * sample_rate / RD_TWO_PI, LARGEST_AMPLITUDE);
    }
    parallel.modes.amplitudes[i] = amplitude;
    parallel.direct *= series->isolations[i] * series->isolations[i];
  }
  return parallel;
}

rd_modes rd_get_mode_list(const rd_value *list, double sample_rate) {
  int count = rd_count(list);
  rd_modes modes = {0, 1, RD_NEW(rd_complex, count), RD_NEW(rd_complex, count)};
  RD_EACH (mode, list) {
    modes.poles[modes.count] = rd_cmplx(-RD_LN_1000 / rd_get_number(mode, "t60") / sample_rate,
                                        RD_TWO_PI * rd_get_number(mode, "frequency") / sample_rate);
    modes.amplitudes[modes.count++] =
        rd_get_number(mode, "amplitude") * rd_phasor(rd_get_number(mode, "phase"));
  }
  return modes;
}

// To 13 digits, so that a number that was given comes back from its pole unchanged.
static double rounded(double positive) {
  double scale = pow(10, 12 - floor(log10(positive)));
  return round(positive * scale) / scale;
}

void rd_put_resonator_list(const char *key, const rd_resonators *resonators, double sample_rate) {
  rd_open_list(key);
  for (int i = 0; i < resonators->modes.count; i++) {
    rd_complex pole = resonators->modes.poles[i];
    rd_open_record(NULL);
    rd_put_number("frequency", rounded(cimag(pole) * sample_rate / RD_TWO_PI));
    rd_put_number("t60", rounded(-RD_LN_1000 / (creal(pole) * sample_rate)));
    if (resonators->isolations) {
      rd_put_number("isolation", resonators->isolations[i]);
    } else {
      rd_put_number("amplitude", cabs(resonators->modes.amplitudes[i]));
      rd_put_number("phase", carg(resonators->modes.amplitudes[i]) + 0);
    }
    rd_close();
  }
  rd_close();
}

static rd_resonators get_resonators(const rd_value *model, int channel) {
  const rd_value *list = rd_field(model, "resonators");
  rd_resonators resonators =
      rd_series_resonators(rd_get_mode_list(list, rd_get_number(model, "sampleRate")), 0);
  const double *direct_gains = rd_get_numbers(model, "directGains");
  resonators.direct = rd_get_number(model, "direct") * (direct_gains ? direct_gains[channel] : 1);
  resonators.gains = RD_NEW(double, rd_count(list));
  int i = 0;
  RD_EACH (resonator, list) {
    const double *gains = rd_get_numbers(resonator, "gains");
    resonators.gains[i] = gains ? gains[channel] : 1;
    resonators.isolations[i++] = rd_get_number(resonator, "isolation");
  }
  if (rd_get_is(model, "form", "parallel")) resonators.isolations = NULL;
  return resonators;
}

RD_CALL(parallel_body) {
  double sample_rate = rd_get_number(args, "sampleRate");
  rd_resonators series = get_resonators(args, 0);
  rd_resonators parallel = rd_parallel_resonators(&series, sample_rate);
  rd_open_record(NULL);
  rd_put_resonator_list("resonators", &parallel, sample_rate);
  rd_put_number("direct", parallel.direct);
  rd_close();
}

RD_CALL(body_response) {
  const rd_value *model = rd_field(args, "model");
  const rd_value *excitation = rd_field(model, "excitation");
  int length = rd_get_int(args, "length");
  double *response = RD_NEW(double, length);
  const double *table = rd_get_numbers(excitation, "samples");
  int count = rd_get_count(excitation, "samples");
  if (!excitation) {
    response[0] = 1;
  } else if (!table) {
    rd_noise_burst burst = rd_read_excitation(excitation).burst;
    table = rd_render_noise(&burst);
    count = rd_noise_burst_length(&burst);
  }
  rd_add_scaled(response, 1, table, rd_min(count, length));
  rd_resonators resonators = get_resonators(model, rd_get_int(args, "channel"));
  rd_resonate(&resonators, response, length);
  if (!isfinite(rd_largest(response, length))) {
    rd_fail(RD_NO_SOLUTION, "the response overflows: raise the isolation of model.resonators");
  }
  rd_put_vector(NULL, response, length);
}
