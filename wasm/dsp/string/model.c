#include "dsp/string/model.h"

#include <string.h>

static rd_string string_of(const double *traits, double frequency, bool odd_harmonics) {
  return (rd_string){.frequency = frequency,
                     .decay = traits[RD_NOTE_DECAY],
                     .damping = traits[RD_NOTE_DAMPING],
                     .corner = traits[RD_NOTE_CORNER],
                     .inharmonicity = traits[RD_NOTE_INHARMONICITY],
                     .odd_harmonics = odd_harmonics};
}

static f64x2 pole_of(double frequency, double t60) {
  return (f64x2){-RD_LN_1000 / t60, RD_TWO_PI * frequency};
}

static rd_partials partials_of(const rd_note_spec *spec, double sample_rate) {
  rd_partials partials = {0};
  if (spec->loop_frequency > sample_rate / 4) return partials;
  rd_string string = string_of(spec->traits, spec->loop_frequency, spec->odd_harmonics);
  rd_loop loop = rd_loop_design(&string, sample_rate);
  for (int i = 0; i < spec->partial_count; i++) {
    const rd_partial_spec *own = &spec->partials[i];
    f64x2 pole = rd_loop_pole(&loop, own->number) * sample_rate;
    if (pole.y == 0) continue;
    f64x2 first = pole_of(own->frequency, own->t60);
    partials.items[partials.count++] =
        (rd_partial){.number = own->number, .from = 1, .to = first / pole};
    if (!own->has_twin) continue;
    // The sum of two modes has a zero between their poles, nearer to the weaker.
    f64x2 second = pole_of(own->twin.frequency, own->twin.t60), gap = first - second;
    f64x2 share = own->twin.share * rd_loop_exp((f64x2){0, own->twin.phase});
    f64x2 zero = second + share.x * gap + share.y * (f64x2){-gap.y, gap.x};
    partials.items[partials.count++] =
        (rd_partial){.number = own->number, .from = zero / pole, .to = second / pole};
  }
  return partials;
}

static void set_note(rd_note *note, rd_pool *pool, const rd_note_spec *spec, double sample_rate) {
  note->frequency = spec->frequency;
  note->odd_harmonics = spec->odd_harmonics;
  memcpy(note->traits, spec->traits, sizeof note->traits);
  note->partials = partials_of(spec, sample_rate);
  // It stays at its own rate, since a pluck resamples it for the pitch anyway.
  double table_rate = spec->excitation.sample_rate;
  note->excitation = rd_excitation_new(pool, &spec->excitation, table_rate, RD_KEEP_TIMING);
  note->table_period = table_rate / spec->loop_frequency;
}

rd_string_model *rd_string_model_new(const rd_string_spec *spec, double sample_rate) {
  rd_pool pool = {0};
  rd_string_model *self = RD_TAKE(&pool, rd_string_model, 1);
  rd_note *notes = RD_TAKE(&pool, rd_note, spec->note_count);
  for (int i = 0; i < spec->note_count && !pool.failed; i++) {
    set_note(&notes[i], &pool, &spec->notes[i], sample_rate);
  }
  rd_excitation excitation =
      rd_excitation_new(&pool, &spec->excitation, sample_rate, RD_KEEP_SPECTRUM);
  if (pool.failed) {
    rd_pool_free(pool);
    return NULL;
  }
  *self = (rd_string_model){
      .pool = pool,
      .note_count = spec->note_count,
      .notes = notes,
      .excitation = excitation,
      // A body's table is an impulse response, whose gain would otherwise grow with the rate.
      .excitation_gain = spec->excitation.sample_rate / sample_rate,
  };
  return self;
}

void rd_string_model_blend(const rd_string_model *model, double frequency, rd_blend *blend) {
  const rd_note *low = model->notes;
  const rd_note *last = low + model->note_count - 1;
  while (low < last && low[1].frequency <= frequency) low++;
  const rd_note *high = low < last && frequency > low->frequency ? low + 1 : low;
  double above = log(frequency / low->frequency);
  double share = high == low ? 0 : above / log(high->frequency / low->frequency);
  *blend =
      (rd_blend){.fundamental_ratio = 1, .neighbours = {low, high}, .weights = {1 - share, share}};
  for (int i = 0; i < RD_NOTE_TRAITS; i++) {
    double from = low->traits[i], to = high->traits[i];
    blend->traits[i] =
        from > 0 && to > 0 ? from * pow(to / from, share) : from + share * (to - from);
  }
  // Beyond the model's notes, higher strings die away sooner.
  if (high == low) blend->traits[RD_NOTE_DECAY] *= exp(above / 2);

  const rd_note *nearest = share < 0.5 ? low : high;
  const rd_partial *first = nearest->partials.items;
  blend->partials = &nearest->partials;
  if (first->number == 1) blend->fundamental_ratio = first->to;
  blend->string =
      string_of(blend->traits, frequency / blend->fundamental_ratio.y, nearest->odd_harmonics);
}
