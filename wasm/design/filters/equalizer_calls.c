// The calls on equalizers.
#include "design/core/arena.h"
#include "design/core/core_calls.h"
#include "design/filters/equalizer/fit_equalizer.h"
#include "design/filters/equalizer/taps.h"
#include "design/filters/measured/measurement_calls.h"
#include "design/linalg/matrix_calls.h"
#include "design/systems/forms/system_calls.h"

static const char *const TYPE_NAMES[] = {
    [RD_PEAKING] = "peaking", [RD_LOW_SHELF] = "lowshelf", [RD_HIGH_SHELF] = "highshelf",
    [RD_LOWPASS] = "lowpass", [RD_HIGHPASS] = "highpass",  [RD_BANDPASS] = "bandpass",
    [RD_NOTCH] = "notch",     [RD_ALLPASS] = "allpass",
};

static rd_equalizer get_equalizer(const rd_value *args, const char *key) {
  const rd_value *list = rd_field(args, key);
  rd_equalizer equalizer = {.sample_rate = rd_get_number(args, "sampleRate"),
                            .filters = RD_NEW(rd_eq_filter, rd_count(list))};
  RD_EACH (item, list) {
    equalizer.filters[equalizer.count++] = (rd_eq_filter){
        .type = RD_GET_CHOICE(item, "type", TYPE_NAMES),
        .frequency = rd_get_number(item, "frequency"),
        .gain_db = rd_get_number(item, "gainDb"),
        .q = rd_get_number(item, "q"),
    };
  }
  return equalizer;
}

static rd_eq_range get_range(const rd_value *args, const char *key) {
  const double *ends = rd_get_numbers(args, key);
  return (rd_eq_range){.low = ends[0], .high = ends[1]};
}

// The fields that every equalizer has, in a record that is open.
static void put_equalizer(rd_equalizer equalizer, double preamp_db) {
  double *frequencies = RD_NEW(double, equalizer.count + 1);
  // The one section of an equalizer with no filters is a gain.
  frequencies[0] = equalizer.sample_rate / 2;
  rd_open_list("filters");
  for (int k = 0; k < equalizer.count; k++) {
    rd_eq_filter filter = equalizer.filters[k];
    frequencies[k] = filter.frequency;
    rd_open_record(NULL);
    rd_put_text("type", TYPE_NAMES[filter.type]);
    rd_put_number("frequency", filter.frequency);
    rd_put_number("gainDb", filter.gain_db);
    rd_put_number("q", filter.q);
    rd_close();
  }
  rd_close();
  rd_put_number("preampDb", preamp_db);
  rd_matrix rows = rd_eq_sections(equalizer, preamp_db);
  rd_open_record("system");
  rd_put_text("kind", "sos");
  rd_put_text("domain", "z");
  rd_put_number("sampleRate", equalizer.sample_rate);
  rd_put_matrix("sections", rows);
  rd_put_array("sectionFrequencies", frequencies, rows.rows);
  rd_close();
}

RD_CALL(fit_equalizer) {
  rd_measurement measured = rd_get_measurement(args);
  rd_eq_options options = {
      .limits = {.gain_db = get_range(args, "gainDb"),
                 .q = get_range(args, "q"),
                 .shelf_q = get_range(args, "shelfQ"),
                 .max_boost_db = rd_get_number(args, "maxBoostDb"),
                 .gain_step_db = rd_get_number_or(args, "gainStepDb", 0),
                 .q_step = rd_get_number_or(args, "qStep", 0),
                 .frequency_step = rd_get_number_or(args, "frequencyStep", 0),
                 .follows_treble = rd_get_flag(args, "followsTreble"),
                 .follows_dips = rd_get_flag(args, "followsDips")},
      .target = rd_get_level_points(rd_field(args, "target")),
      .count = rd_get_int(args, "filters"),
      .centres = rd_get_numbers(args, "graphic"),
      .start = get_equalizer(args, "start"),
  };
  rd_eq_fit fit = rd_fit_equalizer(&measured, &options);
  rd_open_record(NULL);
  double step_db = rd_get_number_or(args, "gainStepDb", RD_EQ_GAIN_STEP_DB);
  put_equalizer(fit.equalizer, rd_eq_preamp(fit.equalizer, step_db));
  rd_put_number("errorDb", fit.error_db);
  rd_put_vector("frequencies", fit.frequencies, RD_EQ_CURVE_POINTS);
  rd_put_vector("responseDb", fit.response_db, RD_EQ_CURVE_POINTS);
  rd_put_vector("targetDb", fit.target_db, RD_EQ_CURVE_POINTS);
  rd_put_vector("equalizerDb", fit.equalizer_db, RD_EQ_CURVE_POINTS);
  rd_put_warnings("warnings");
  rd_close();
}

RD_CALL(build_equalizer) {
  rd_equalizer equalizer = get_equalizer(args, "filters");
  rd_open_record(NULL);
  put_equalizer(equalizer,
                rd_get_number_or(args, "preampDb", rd_eq_preamp(equalizer, RD_EQ_GAIN_STEP_DB)));
  rd_close();
}

RD_CALL(equalizer_levels) {
  int count = rd_get_count(args, "frequencies");
  const double *frequencies = rd_get_numbers(args, "frequencies");
  rd_put_array(NULL, rd_eq_levels(get_equalizer(args, "filters"), frequencies, count), count);
}

RD_CALL(equalizer_taps) {
  int count = rd_get_int(args, "taps");
  const double *taps =
      rd_eq_taps(get_equalizer(args, "filters"), rd_get_number(args, "preampDb"), &count);
  rd_put_vector(NULL, taps, count);
}

RD_CALL(retune) {
  const rd_system *system = rd_get_system(args, "system");
  const double *frequencies = rd_get_numbers(rd_field(args, "system"), "sectionFrequencies");
  rd_put_system(NULL, rd_retune(system, frequencies, rd_get_number(args, "sampleRate")));
}
