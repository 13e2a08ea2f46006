// design.factorBody. Only a series factoring commutes with a string, so every method ends in one:
// those that subtract first put ideal modes in the place of what they took out, and then turn the
// series form into the parallel form.
#include "design/filters/spectrum.h"
#include "design/linalg/polynomial.h"
#include "design/modes/strike.h"
#include "design/strings/body_modes.h"
#include "design/strings/body_table.h"
#include "design/strings/body_tracks.h"

enum { LONGEST_TAP = 1 << 18, TRACKING_PASSES = 2, MODES_A_BANK_SECTION = 2 };
// Beyond this, the rounding of float32 can be heard after the resonators.
static const double HIGH_GAIN = 1e4;
static const double FAINTEST_TAP = 1e-9;

typedef struct {
  const rd_value *options;
  double sample_rate;
  bool subtracts;
  double peak;      // of the input, which the signals here are divided by
  int onset, count; // of the input
  double *residual;
  rd_tap tap, table_tap;
  double table_gain;
  rd_modes modes;
  rd_shortening shortening;
} factoring;

static factoring start(const rd_value *options) {
  factoring self = {
      .options = options,
      .sample_rate = rd_get_number(options, "sampleRate"),
      .subtracts = !rd_get_is(options, "method", "inverse"),
      .count = rd_get_count(options, "samples"),
      .shortening = {.floor_db = rd_get_number(options, "floorDb"),
                     .window =
                         rd_get_is(options, "window", "hann") ? RD_HALF_HANN : RD_EXPONENTIAL},
  };
  self.residual = RD_COPY(double, rd_get_numbers(options, "samples"), self.count);
  self.peak = rd_normalize_peak(self.residual, self.count);
  if (self.peak == 0) {
    rd_fail(RD_INVALID_ARGUMENT, "samples must hold a sound, but all %d are 0", self.count);
  }
  self.onset = (int)rd_get_number_or(options, "onset", -1);
  int end = self.count;
  if (self.onset < 0) {
    rd_strike strike =
        rd_find_strike(&(rd_recording){1, self.count, self.sample_rate, self.residual});
    self.onset = rd_start_of_rise(self.residual, strike.onset, self.sample_rate);
    end = strike.end;
  } else if (rd_largest(self.residual + self.onset, self.count - self.onset) < FAINTEST_TAP) {
    rd_fail(RD_INVALID_ARGUMENT, "onset must come before the sound has ended, but is %d",
            self.onset);
  }
  self.tap = rd_tap_before_noise(self.residual + self.onset, end - self.onset, self.sample_rate);
  int longest = rd_min(LONGEST_TAP, rd_longest_excitation(self.sample_rate));
  if (self.tap.count > longest) {
    rd_warn("TRUNCATED", "the response lasts %d samples, of which the model has the first %d",
            self.tap.count, longest);
    self.tap.noise_energy *= (double)longest / self.tap.count;
    self.tap.count = longest;
  }
  self.table_gain = rd_get_flag(options, "normalize") ? rd_playing_gain(&self.tap) : self.peak;
  return self;
}

// The tap as its table is made from it.
static rd_tap tap_for_table(const factoring *self) {
  return rd_get_flag(self->options, "minimumPhase") ? rd_minimum_phase_tap(self->tap) : self->tap;
}

static void subtract_modes(factoring *self) {
  double *left = self->residual + self->onset;
  int count = self->count - self->onset;
  rd_add_modes(&self->modes, 0, -1, left, count);
  if (!rd_get_is(self->options, "method", "track")) return;
  // The tracks are what the real modes do beyond the ideal ones, and the tap loses them too.
  rd_tap *tap = &self->tap;
  rd_add_scaled(tap->samples, -1, left, tap->count);
  for (int i = 0; i < TRACKING_PASSES * self->modes.count; i++) {
    double angle = cimag(self->modes.poles[i % self->modes.count]);
    rd_subtract_track(left, rd_min(count, LONGEST_TAP), self->sample_rate, angle);
  }
  rd_add_scaled(tap->samples, 1, left, tap->count);
  self->table_tap = tap_for_table(self);
}

static rd_resonators isolate(const factoring *self) {
  double isolation = rd_get_number_or(self->options, "isolation", -1);
  rd_resonators series = isolation < 0
                             ? rd_isolate_modes(&self->table_tap, self->modes, self->shortening)
                             : rd_series_resonators(self->modes, isolation);
  double gain = rd_series_gain(&series);
  double gain_db = round(20 * log10(gain));
  const char *advice = "raise isolation, or take out fewer modes";
  if (!(gain <= RD_LARGEST_SERIES_GAIN)) {
    rd_fail(RD_NO_SOLUTION,
            "the resonators would amplify by %g dB, and at most %g dB can be undone: %s", gain_db,
            20 * log10(RD_LARGEST_SERIES_GAIN), advice);
  }
  if (gain > HIGH_GAIN) {
    rd_warn("HIGH_GAIN", "the resonators amplify by %g dB, rounding errors too: %s", gain_db,
            advice);
  }
  return series;
}

// Returns the length of its excitation.
static int put_model(const factoring *self, const rd_resonators *series) {
  rd_table table = rd_body_table(&self->table_tap, series, self->shortening);
  rd_scale(table.samples, self->table_gain, table.count);
  rd_resonators resonators = *series;
  rd_noise_burst burst = {0};
  if (rd_get_is(self->options, "excitation", "noise")) {
    burst = rd_fit_noise(table.samples, table.count, self->sample_rate, RD_COLOUR_ORDER);
    resonators = rd_resonators_for_noise(series, table, &burst);
  }
  if (self->subtracts) resonators = rd_parallel_resonators(&resonators, self->sample_rate);

  rd_open_record("model");
  rd_put_text("kind", "body");
  rd_put_number("sampleRate", self->sample_rate);
  rd_put_text("form", self->subtracts ? "parallel" : "series");
  rd_put_resonator_list("resonators", &resonators, self->sample_rate);
  rd_put_number("direct", resonators.direct);
  if (burst.points) {
    rd_put_noise("excitation", &burst);
  } else {
    rd_put_table("excitation", table.samples, table.count, self->sample_rate);
  }
  rd_close();
  return table.count;
}

// `size` resonators of a parallel form, from `first` on, as one fraction.
static void put_parallel_section(const rd_resonators *parallel, int first, int size) {
  rd_polynomial b = rd_polynomial_new(1);
  rd_polynomial a = rd_polynomial_from(&(double){1}, 1);
  for (int i = first; i < first + size; i++) {
    double section[RD_SECTION_SIZE];
    rd_resonator_section(parallel, i, section);
    rd_polynomial next_a = {3, section + 3};
    b = rd_polynomial_product(b, next_a);
    rd_add_scaled(b.values, 1, rd_polynomial_product((rd_polynomial){3, section}, a).values,
                  b.count);
    a = rd_polynomial_product(a, next_a);
  }
  double row[2 * (2 * MODES_A_BANK_SECTION + 1)] = {0};
  rd_add_scaled(row, 1, b.values, b.count);
  rd_add_scaled(row + b.count, 1, a.values, a.count);
  rd_put_array(NULL, row, b.count + a.count);
}

// What was taken out of the input.
static void put_system(const factoring *self, const rd_resonators *removed) {
  int count = self->modes.count;
  rd_open_record("system");
  rd_put_text("kind", self->subtracts ? "parallel" : "sos");
  rd_put_text("domain", "z");
  rd_put_number("sampleRate", self->sample_rate);
  if (self->subtracts) rd_put_array("direct", NULL, 0);
  rd_open_list("sections");
  if (self->subtracts) {
    int size = rd_get_is(self->options, "method", "bank") ? MODES_A_BANK_SECTION : 1;
    for (int i = 0; i < count; i += size) put_parallel_section(removed, i, rd_min(size, count - i));
  } else {
    double section[RD_SECTION_SIZE] = {1, 0, 0, 1, 0, 0};
    for (int i = 0; i < rd_max(count, 1); i++) {
      if (count > 0) rd_resonator_section(removed, i, section);
      rd_put_array(NULL, section, RD_SECTION_SIZE);
    }
  }
  rd_close();
  rd_close();
}

RD_CALL(factor_body) {
  factoring self = start(args);
  rd_resonators none = {.direct = 1};
  self.table_tap = tap_for_table(&self);
  int unfactored_length = rd_body_table(&self.table_tap, &none, self.shortening).count;
  self.shortening.length = (int)ceil(rd_get_number(args, "duration") * self.sample_rate - 1e-6);
  rd_progress(0.1);
  self.modes = rd_choose_body_modes(&self.tap, args);
  rd_progress(0.6);
  if (self.subtracts) subtract_modes(&self);
  rd_resonators series = isolate(&self);
  if (!self.subtracts) rd_inverse_filter(&series, self.residual, self.count);
  rd_progress(0.8);

  rd_open_record(NULL);
  rd_put_number("length", put_model(&self, &series));
  rd_put_number("unfactoredLength", unfactored_length);
  rd_put_number("gain", self.table_gain / self.peak);
  rd_put_number("onset", self.onset);
  rd_scale((double *)self.modes.amplitudes, self.peak, 2 * self.modes.count);
  rd_resonators parallel = {.modes = self.modes};
  rd_put_resonator_list("modes", &parallel, self.sample_rate);
  put_system(&self, self.subtracts ? &parallel : &series);
  rd_scale(self.residual, self.peak, self.count);
  rd_put_vector("residual", self.residual, self.count);
  rd_put_warnings("warnings");
  rd_close();
  rd_progress(1);
}
