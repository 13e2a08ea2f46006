#include "design/strings/align_tables.h"

#include "design/core/arena.h"
#include "design/signal/spectrum.h"

enum { PARTIALS = 8, SHIFTS = 128 };

// Each partial's phase at length 1 / number, so that the fundamental matters most.
static rd_complex *phases_of(const rd_note_table *table, double angle) {
  double angles[PARTIALS];
  for (int i = 0; i < PARTIALS; i++) angles[i] = fmin((i + 1) * angle, RD_PI);
  rd_complex *phases = rd_spectrum_at(table->samples, table->count, angles, PARTIALS);
  for (int i = 0; i < PARTIALS; i++) phases[i] = rd_phasor(carg(phases[i])) * (1.0 / (i + 1));
  return phases;
}

static rd_complex delayed(rd_complex phase, int index, double lag) {
  return rd_cmul(phase, rd_phasor(-(index + 1) * lag));
}

rd_alignment *rd_align_tables(const rd_note_table *tables, int count) {
  const rd_complex *below = NULL;
  rd_alignment *alignments = RD_NEW(rd_alignment, count);
  for (const rd_note_table *table = tables; table < tables + count; table++) {
    double angle = RD_TWO_PI * table->frequency / table->sample_rate;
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
    alignments[table - tables] = (rd_alignment){.delay = delay, .sign = sign};
  }
  return alignments;
}
