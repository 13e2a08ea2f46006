// Delay-loop expansion: replaces each nearly harmonic series of a modal model by one filtered loop.
#include "design/filters/excitation.h"
#include "design/filters/spectrum.h"
#include "design/linalg/vector.h"
#include "design/modes/modes.h"
#include "design/strings/loop.h"

static const double CENT = 5.7779e-4;
// The search casts wider than the tolerance, since it knows the inharmonicity only roughly.
static const double LEAST_SEARCH_TOLERANCE = 4 * CENT;
enum { MOST_FITS = 4, MOST_FAILURES = 12, TABLE_PASSES = 3, TABLE_MARGIN = 64 };

typedef struct {
  double sample_rate, tolerance, decay_tolerance;
  int least_modes;
} demands;

// Drops the partials that the loop misses by more than `slack` times the tolerances.
static void keep_matches(rd_series *series, const rd_loop *loop, const demands *limits,
                         double slack) {
  for (int n = 1; n <= RD_MAX_PARTIALS; n++) {
    if (!series->partials[n]) continue;
    rd_complex wanted = rd_pole_of_peak(series->partials[n], limits->sample_rate);
    rd_complex pole = rd_pole_of_partial(loop, n);
    bool matches = pole != 0 &&
                   fabs(cimag(pole) / cimag(wanted) - 1) <= slack * limits->tolerance &&
                   fabs(creal(wanted) / creal(pole) - 1) <= slack * limits->decay_tolerance;
    if (!matches) series->partials[n] = NULL;
  }
}

// Fits again until no stray is left to pull at the loop. Leaves the partials that it stands for.
static bool fit(rd_series *series, rd_string *string, const demands *limits) {
  for (int pass = 0; pass < MOST_FITS; pass++) {
    int count = rd_partial_count(series);
    if (count < limits->least_modes) return false;
    rd_fit_series(series);
    if (!rd_is_playable(series, limits->sample_rate)) return false;
    *string = rd_fit_loop(series, limits->sample_rate);
    rd_loop loop = rd_loop_design(string, limits->sample_rate);
    keep_matches(series, &loop, limits, pass == 0 ? 2 : 1);
    if (pass > 0 && rd_partial_count(series) == count) break;
  }
  return rd_partial_count(series) >= limits->least_modes;
}

// A sum of the loop's own modes inverts to little more than one pass round it. So the table gives
// each partial its amplitude and phase, and leaves the loop's other resonances silent.
static void put_note(const rd_series *series, const rd_string *string, double sample_rate) {
  rd_loop loop = rd_loop_design(string, sample_rate);
  int length = (int)(TABLE_PASSES * sample_rate / string->frequency) + TABLE_MARGIN;
  double *sum = RD_NEW(double, length);
  for (int n = 1; n <= RD_MAX_PARTIALS; n++) {
    if (!series->partials[n]) continue;
    rd_complex pole = rd_pole_of_partial(&loop, n);
    rd_add_modes(&(rd_modes){1, 1, &pole, &series->partials[n]->amplitude}, 0, 1, sum, length);
  }
  const double *table = rd_invert_loop(&loop, NULL, 0, sum, length);
  rd_open_record("note");
  rd_put_pitch_and_decay(string->frequency, string->decay);
  rd_put_loop_traits(string);
  rd_put_table("excitation", table, rd_decay_length(table, length, -120), sample_rate);
  rd_close();
}

static rd_peak *peaks_of(const rd_value *model, const int *order, int count) {
  rd_peak *peaks = RD_NEW(rd_peak, count);
  for (int i = 0; i < count; i++) {
    double frequency = rd_get_numbers(model, "frequency")[order[i]];
    double decay = RD_LN_1000 / rd_get_numbers(model, "t60")[order[i]];
    double amplitude = rd_get_numbers(model, "amplitude")[order[i]];
    double phase = rd_get_numbers(model, "phase")[order[i]];
    // No loop is lossless, or rings for less than a cycle.
    bool suits =
        decay > 0 && decay < frequency && frequency < rd_get_number(model, "sampleRate") / 2;
    peaks[i] = (rd_peak){frequency, decay, amplitude * rd_phasor(phase),
                         .weight = suits ? rd_weight_of(amplitude) : 0};
  }
  return peaks;
}

// Replies with a list of { note, modes }, where `modes` has the indices of those it replaces.
RD_CALL(expand_delay_loops) {
  const rd_value *model = rd_field(args, "model");
  int count = rd_get_count(model, "frequency");
  const int *order = rd_sort_order(rd_get_numbers(model, "frequency"), count);
  demands limits = {rd_get_number(model, "sampleRate"), rd_get_number(args, "cents") * CENT,
                    rd_get_number(args, "t60Error"), rd_get_int(args, "minModes")};
  rd_series_search search = {peaks_of(model, order, count), count, RD_LOWEST_PITCH,
                             RD_HIGHEST_PITCH * limits.sample_rate,
                             fmax(2 * limits.tolerance, LEAST_SEARCH_TOLERANCE)};

  rd_open_list(NULL);
  int most_loops = rd_get_int(args, "maxLoops");
  for (int loops = 0, failures = 0; loops < most_loops && failures < MOST_FAILURES;) {
    rd_mark mark = rd_arena_mark();
    rd_series found = rd_find_series(&search);
    rd_series series = found;
    rd_string string;
    bool fits = fit(&series, &string, &limits);
    if (!fits && rd_partial_count(&series) == rd_partial_count(&found)) series = (rd_series){0};
    double replaced[RD_MAX_PARTIALS];
    int replaced_count = 0;
    for (int n = 1; n <= RD_MAX_PARTIALS; n++) {
      rd_peak *peak = found.partials[n];
      // When a series fails, its strays are not tried again, which gives their neighbours a turn.
      if (!peak || (series.partials[n] != NULL) != fits) continue;
      peak->weight = 0;
      replaced[replaced_count++] = order[peak - search.peaks];
    }
    if (fits) {
      rd_open_record(NULL);
      put_note(&series, &string, limits.sample_rate);
      rd_put_array("modes", replaced, replaced_count);
      rd_close();
    }
    loops += fits;
    failures += !fits;
    rd_release(mark);
  }
  rd_close();
}
