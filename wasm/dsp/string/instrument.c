#include "dsp/string/instrument.h"

static rd_string string_of(const double *traits, double frequency, bool odd_harmonics) {
  return (rd_string){frequency,
                     traits[RD_NOTE_DECAY],
                     traits[RD_NOTE_DAMPING],
                     traits[RD_NOTE_CORNER],
                     traits[RD_NOTE_INHARMONICITY],
                     odd_harmonics};
}

static f64x2 pole_of(const rd_value *mode) {
  return (f64x2){-RD_LN_1000 / rd_get_number(mode, "t60"),
                 RD_TWO_PI * rd_get_number(mode, "frequency")};
}

static void read_note(rd_note *note, const rd_value *message, double sample_rate) {
  note->frequency = rd_get_number(message, "frequency");
  double loop_frequency = rd_get_number(message, "loopFrequency");
  note->odd_harmonics = rd_get_flag(message, "oddHarmonics");
  __builtin_memcpy(note->traits, rd_get_numbers(message, "traits"), sizeof note->traits);
  rd_string string = string_of(note->traits, loop_frequency, note->odd_harmonics);
  rd_loop loop = rd_loop_design(&string, sample_rate);
  RD_EACH (item, rd_field(message, "partials")) {
    int number = rd_get_int(item, "number");
    f64x2 pole = rd_loop_pole(&loop, number) * sample_rate;
    if (pole.y == 0 || loop_frequency > sample_rate / 4) continue;
    f64x2 first = pole_of(item);
    note->partials.items[note->partials.count++] = (rd_partial){number, 1, first / pole};
    const rd_value *twin = rd_field(item, "twin");
    if (!twin) continue;
    // The sum of two modes has a zero between their poles, nearer to the weaker.
    f64x2 second = pole_of(twin), gap = first - second;
    f64x2 share =
        rd_get_number(twin, "share") * rd_loop_exp((f64x2){0, rd_get_number(twin, "phase")});
    f64x2 zero = second + share.x * gap + share.y * (f64x2){-gap.y, gap.x};
    note->partials.items[note->partials.count++] = (rd_partial){number, zero / pole, second / pole};
  }
}

rd_instrument *rd_instrument_new(const rd_value *model, double sample_rate) {
  rd_pool pool = {0};
  int count = rd_get_count(model, "notes");
  rd_instrument *self = RD_TAKE(&pool, rd_instrument, 1);
  rd_note *notes = RD_TAKE(&pool, rd_note, count);
  rd_note *note = notes;
  RD_EACH (item, rd_field(model, "notes")) {
    if (pool.failed) break;
    read_note(note, item, sample_rate);
    // It stays at its own rate, since a pluck resamples it for the pitch anyway.
    const rd_value *table = rd_field(item, "excitation");
    double rate = rd_get_number(table, "sampleRate");
    note->table_period = rate / rd_get_number(item, "loopFrequency");
    note++->excitation = rd_excitation_new(&pool, table, rate, RD_KEEP_TIMING);
  }
  const rd_value *table = rd_field(model, "excitation");
  rd_excitation excitation = rd_excitation_new(&pool, table, sample_rate, RD_KEEP_SPECTRUM);
  if (pool.failed) {
    rd_pool_free(pool);
    return NULL;
  }
  // A body's table is an impulse response, whose gain would otherwise grow with the rate.
  double gain = rd_get_number(table, "sampleRate") / sample_rate;
  *self = (rd_instrument){pool, NULL, count, notes, excitation, gain};
  return self;
}

void rd_instrument_blend(const rd_instrument *instrument, double frequency, rd_blend *blend) {
  const rd_note *low = instrument->notes;
  const rd_note *last = low + instrument->note_count - 1;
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
