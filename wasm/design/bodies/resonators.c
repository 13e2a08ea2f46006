#include "design/bodies/resonators.h"

#include "design/core/arena.h"
#include "design/linalg/vector.h"
#include "design/signal/excitations/noise_fit.h"
#include "design/signal/spectrum.h"

// Keeps tails clear of denormals, which are slow.
static const double NEGLIGIBLE = 1e-250;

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
    if (!(sqrt(rd_norm(amplitude)) <= RD_LARGEST_GAIN)) {
      rd_fail(RD_NO_SOLUTION,
              "the resonator at %g Hz would have an amplitude above %g in parallel form: remove "
              "any that repeats it, or raise the isolation",
              cimag(series->modes.poles[i]) * sample_rate / RD_TWO_PI, RD_LARGEST_GAIN);
    }
    parallel.modes.amplitudes[i] = amplitude;
    parallel.direct *= series->isolations[i] * series->isolations[i];
  }
  return parallel;
}

rd_modes rd_modes_of_resonators(const rd_resonator_spec *resonators, int count,
                                double sample_rate) {
  rd_modes modes = rd_modes_new(count, 1);
  for (int i = 0; i < count; i++) {
    const rd_resonator_spec *mode = &resonators[i];
    modes.poles[i] =
        rd_cmplx(-RD_LN_1000 / mode->t60 / sample_rate, RD_TWO_PI * mode->frequency / sample_rate);
    modes.amplitudes[i] = mode->amplitude * rd_phasor(mode->phase);
  }
  return modes;
}

rd_resonators rd_resonators_of_body(const rd_body_spec *body, int channel) {
  rd_modes modes = rd_modes_of_resonators(body->resonators, body->count, body->sample_rate);
  rd_resonators resonators = rd_series_resonators(modes, 0);
  resonators.direct = body->direct * (body->direct_gains ? body->direct_gains[channel] : 1);
  resonators.gains = RD_NEW(double, body->count);
  for (int i = 0; i < body->count; i++) {
    const rd_resonator_spec *given = &body->resonators[i];
    resonators.gains[i] = given->gains ? given->gains[channel] : 1;
    resonators.isolations[i] = given->isolation;
  }
  if (!body->in_series) resonators.isolations = NULL;
  return resonators;
}

double *rd_body_response(const rd_body_spec *body, int channel, int length) {
  const rd_excitation_spec *excitation = &body->excitation;
  double *response = RD_NEW(double, length);
  if (excitation->sample_rate == 0) {
    response[0] = 1;
  } else {
    const double *table =
        excitation->samples ? excitation->samples : rd_render_noise(&excitation->burst);
    rd_add_scaled(response, 1, table, rd_min(rd_excitation_length(excitation), length));
  }
  rd_resonators resonators = rd_resonators_of_body(body, channel);
  rd_resonate(&resonators, response, length);
  if (!isfinite(rd_largest(response, length))) {
    rd_fail(RD_NO_SOLUTION, "the response overflows: raise the isolation of model.resonators");
  }
  return response;
}
