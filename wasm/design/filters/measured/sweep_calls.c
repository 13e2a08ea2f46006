// The calls that measure with a sweep.
#include "design/core/core_calls.h"
#include "design/filters/measured/measurement_calls.h"
#include "design/signal/exponential_sweep.h"

static rd_sine_sweep get_sweep(const rd_value *record) {
  const double *band = rd_get_numbers(record, "band");
  return (rd_sine_sweep){
      .sample_rate = rd_get_number(record, "sampleRate"),
      .duration = rd_get_number(record, "duration"),
      .low = band[0],
      .high = band[1],
      .count = rd_get_count(record, "samples"),
      .samples = rd_get_numbers(record, "samples"),
  };
}

RD_CALL(exponential_sweep) {
  double amplitude = exp(rd_get_number(args, "levelDb") * RD_NEPERS_PER_DB);
  rd_sine_sweep sweep = rd_make_sine_sweep(get_sweep(args), amplitude);
  rd_put_vector(NULL, sweep.samples, sweep.count);
}

RD_CALL(deconvolve_sweep) {
  rd_sweep_response result =
      rd_deconvolve_sweep(get_sweep(rd_field(args, "sweep")), rd_get_numbers(args, "recording"),
                          rd_get_count(args, "recording"), rd_get_number(args, "duration"));
  rd_take_out_microphone(result,
                         rd_level_curve(rd_get_level_points(rd_field(args, "calibration")), 1));
  rd_open_record(NULL);
  rd_put_vector("impulse", result.impulse, result.count);
  rd_put_number("delay", result.delay);
  rd_put_number("noiseFloorDb", result.noise_floor_db);
  rd_open_record("response");
  rd_put_vector("frequencies", result.frequencies, result.points);
  rd_put_vector("magnitudeDb", result.levels, result.points);
  rd_close();
  rd_put_vector("noiseDb", result.noise_levels, result.points);
  rd_put_warnings("warnings");
  rd_close();
}
