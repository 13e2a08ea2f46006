#include <string.h>

#include "design/filters/spectrum.h"
#include "design/linalg/vector.h"
#include "design/modes/search.h"

RD_CALL(fit_modes) {
  const rd_value *list = rd_field(args, "channels");
  rd_recording whole = {rd_count(list), rd_count(rd_first(list)), rd_get_number(args, "sampleRate"),
                        0};
  whole.samples = RD_NEW(double, (double)whole.channels *whole.length);
  int c = 0;
  RD_EACH (item, list) memcpy(rd_channel(&whole, c++), rd_numbers(item), whole.length * 8);
  int total = whole.channels * whole.length;
  double peak = rd_normalize_peak(whole.samples, total);
  if (peak < 1e-30)
    rd_fail(RD_INVALID_ARGUMENT, "samples must hold a sound, but their peak is %g", peak);
  int onset = whole.length;
  for (int n = 0; n < total; n++) {
    if (fabs(whole.samples[n]) > 0.1) onset = rd_min(onset, n % whole.length);
  }
  rd_recording part = whole;
  part.length = rd_min(whole.length - onset, 1 << 20);
  part.samples = RD_NEW(double, part.channels *part.length);
  for (c = 0; c < whole.channels; c++)
    memcpy(rd_channel(&part, c), rd_channel(&whole, c) + onset, part.length * 8);
  int max_modes = rd_get_int(args, "maxModes");
  rd_fit fit = rd_fit_new(part, rd_flat_metric(part.length), rd_search_capacity(max_modes));
  fit.lowest_angle = RD_TWO_PI * 15 / whole.rate;
  rd_search_modes(&fit, &(rd_search){.max_modes = max_modes, .restraint = 1e-4});
  rd_modes modes = rd_fit_to_modes(&fit, false);

  rd_open_record(NULL);
  rd_open_record("model");
  rd_put_text("kind", "modal");
  rd_put_number("sampleRate", whole.rate);
  rd_open_list("modes");
  double *gains = RD_NEW(double, whole.channels);
  double *phases = RD_NEW(double, whole.channels);
  for (int k = 0; k < modes.count; k++) {
    const rd_complex *a = modes.amplitudes + k * modes.channels;
    rd_complex top = a[0];
    for (c = 0; c < whole.channels; c++)
      if (rd_norm(a[c]) > rd_norm(top)) top = a[c];
    rd_open_record(NULL);
    rd_put_number("frequency", cimag(modes.poles[k]) * whole.rate / RD_TWO_PI);
    rd_put_number("t60", -RD_LN_1000 / creal(modes.poles[k]) / whole.rate);
    rd_put_number("amplitude", cabs(top) * peak);
    rd_put_number("phase", carg(top));
    for (c = 0; c < whole.channels; c++) {
      gains[c] = cabs(a[c]) / (cabs(top) + 1e-300);
      phases[c] = carg(rd_cmul(a[c], conj(top))) + 0.0;
    }
    if (whole.channels > 1) {
      rd_put_array("gains", gains, whole.channels);
      rd_put_array("phases", phases, whole.channels);
    }
    rd_close();
  }
  rd_close();
  rd_close();
  rd_put_number("onset", onset);
  double energy = rd_dot(whole.samples, whole.samples, total);
  for (c = 0; c < whole.channels; c++)
    rd_add_modes(&modes, c, -1, rd_channel(&whole, c) + onset, whole.length - onset);
  rd_put_number("errorDb", 10 * log10(rd_dot(whole.samples, whole.samples, total) / energy));
  rd_scale(whole.samples, peak, total);
  rd_open_list("residual");
  for (c = 0; c < whole.channels; c++) rd_put_vector(NULL, rd_channel(&whole, c), whole.length);
  rd_close();
  rd_put_warnings("warnings");
  rd_close();
}
