#include "design/signal/excitations/excitation_calls.h"
#include "design/core/arena.h"
#include "design/core/core_calls.h"

rd_excitation_form rd_get_excitation_form(const rd_value *record, const char *key) {
  static const char *const FORMS[] = {
      [RD_NO_EXCITATION] = "none", [RD_AS_TABLE] = "table", [RD_AS_NOISE] = "noise"};
  return RD_GET_CHOICE(record, key, FORMS);
}

// JSON has no -0, so adding 0 lets the model come back from a file unchanged.
static void put_playable(const char *key, const double *values, int count) {
  double *plain = RD_NEW(double, count);
  for (int i = 0; i < count; i++) {
    if (fabs(values[i]) > RD_LARGEST_GAIN) {
      rd_fail(RD_LIMIT_EXCEEDED, "the excitation's %s must be at most %g in size, but one is %g",
              key, RD_LARGEST_GAIN, values[i]);
    }
    plain[i] = values[i] + 0;
  }
  rd_put_array(key, plain, count);
}

static void put_burst(const rd_noise_burst *burst) {
  rd_put_array("times", burst->times, burst->points);
  put_playable("levels", burst->levels, burst->points);
  rd_put_array("cutoffs", burst->cutoffs, burst->points);
  put_playable("reflections", burst->reflections, burst->order);
  rd_put_number("warp", burst->warp);
  rd_put_number("seed", burst->seed);
}

void rd_put_excitation(const char *key, const rd_excitation_spec *excitation) {
  if (excitation->sample_rate == 0) return;
  int length = rd_excitation_length(excitation);
  int longest = rd_longest_excitation(excitation->sample_rate);
  if (length > longest) {
    rd_fail(RD_LIMIT_EXCEEDED, "an excitation may have at most %d samples, but this one has %d",
            longest, length);
  }
  rd_open_record(key);
  rd_put_text("kind", excitation->samples ? "table" : "noise");
  rd_put_number("sampleRate", excitation->sample_rate);
  if (excitation->samples) {
    put_playable("samples", excitation->samples, length);
  } else {
    put_burst(&excitation->burst);
  }
  rd_close();
}
