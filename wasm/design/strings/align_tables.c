// Between two notes the player adds their tables, each transposed to the pitch played. Partials
// that are out of phase would cancel there, so each table is lined up with the one below.
#include "design/filters/spectrum.h"
#include "design/linalg/vector.h"

enum { PARTIALS = 8, SHIFTS = 128 };

// Each partial's phase at length 1 / number, so that the fundamental matters most.
static rd_complex *phases_of(const rd_value *table, double angle) {
  double angles[PARTIALS];
  for (int i = 0; i < PARTIALS; i++) angles[i] = fmin((i + 1) * angle, RD_PI);
  rd_complex *phases = rd_spectrum_at(rd_get_numbers(table, "samples"),
                                      rd_get_count(table, "samples"), angles, PARTIALS);
  for (int i = 0; i < PARTIALS; i++) phases[i] = rd_phasor(carg(phases[i])) * (1.0 / (i + 1));
  return phases;
}

static rd_complex delayed(rd_complex phase, int index, double lag) {
  return rd_cmul(phase, rd_phasor(-(index + 1) * lag));
}

// Takes rising { samples, sampleRate, frequency }. Gives each a `sign`, and a `delay` of less than
// a period, in samples.
RD_CALL(align_tables) {
  const rd_complex *below = NULL;
  rd_open_list(NULL);
  RD_EACH (table, rd_field(args, "tables")) {
    double angle =
        RD_TWO_PI * rd_get_number(table, "frequency") / rd_get_number(table, "sampleRate");
    rd_complex *phases = phases_of(table, angle);
    double best = 0, delay = 0;
    for (int shift = 0; below && shift < SHIFTS; shift++) {
      double trial = floor(RD_TWO_PI * shift / (SHIFTS * angle));
      double agreement = 0;
      for (int i = 0; i < PARTIALS; i++) {
        agreement += creal(rd_cmul(delayed(phases[i], i, trial * angle), conj(below[i])));
      }
      if (fabs(agreement) <= fabs(best)) continue;
      best = agreement;
      delay = trial;
    }
    double sign = best < 0 ? -1 : 1;
    for (int i = 0; i < PARTIALS; i++) phases[i] = sign * delayed(phases[i], i, delay * angle);
    below = phases;
    rd_open_record(NULL);
    rd_put_number("delay", delay);
    rd_put_number("sign", sign);
    rd_close();
  }
  rd_close();
}
