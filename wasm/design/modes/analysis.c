#include "design/modes/analysis.h"

#include "design/linalg/vector.h"
#include "design/modes/attempt.h"
#include "design/modes/estimators/estimators.h"
#include "design/modes/joint/fullness.h"
#include "design/modes/joint/sweep.h"

static const double NOTABLE_OFFSET = 0.002;
// The onset is settled once this many modes are found.
enum { SCOUT_MODES = 48 };
// Plainly heard.
static const double THIN_DB = 4;

static rd_fit fit_jointly(rd_attempt *a, int end, int *shortened) {
  rd_search *search = &a->search;
  rd_fit fit = rd_fit_from(a, a->strike.onset, end, &(rd_modes){0});
  rd_grow_modes(&fit, search, rd_min(search->max_modes, SCOUT_MODES));
  rd_recording before = search->before;
  int onset = rd_best_onset(a, &fit);
  search->before = before;
  rd_move_onset(a, &fit, onset, end);
  if (a->options->is_frugal) search->max_modes = rd_grow_until_full(&fit, search);
  rd_grow_modes(&fit, search, search->max_modes);
  // Where modes cancel at first, it takes nearly all of them to follow a swell back to its start.
  rd_modes modes = rd_fit_to_modes(&fit, true);
  rd_move_onset(a, &fit, onset - rd_matched_lead(&search->before, &modes), end);
  *shortened = rd_polish_modes(&fit, search);
  return fit;
}

static rd_fit fit_lavishly(rd_attempt *a, int end, int *shortened) {
  a->strike.onset = rd_faint_start(&a->centred, &a->strike);
  rd_fit fit = rd_fit_from(a, a->strike.onset, end, &(rd_modes){0});
  rd_grow_modes(&fit, &a->search, a->search.max_modes);
  *shortened = rd_polish_modes(&fit, &a->search);
  return fit;
}

static rd_estimator *const ESTIMATORS[] = {
    [RD_POLES_BY_WIDTH] = rd_poles_by_width,
    [RD_POLES_BY_EQUATION_ERROR] = rd_poles_by_equation_error,
    [RD_POLES_BY_RELIEF] = rd_poles_by_relief,
    [RD_POLES_BY_LATE_RESPONSE] = rd_poles_by_late_response,
    [RD_POLES_BY_PREDICTION] = rd_poles_by_prediction,
    [RD_POLES_BY_PRONY] = rd_poles_by_prony,
    [RD_POLES_BY_PENCIL] = rd_poles_by_pencil,
};

// The estimator hears the loudest channel.
static rd_fit fit_by_estimator(rd_attempt *a, int end, int *shortened) {
  rd_recording sound = rd_excerpt(&a->centred, a->strike.onset, end);
  rd_recording loudest = {
      .channels = 1, .length = sound.length, .rate = sound.rate, .samples = sound.samples};
  for (int channel = 1; channel < sound.channels; channel++) {
    double *samples = rd_channel(&sound, channel);
    if (rd_length(samples, sound.length) > rd_length(loudest.samples, sound.length))
      loudest.samples = samples;
  }
  rd_roots poles = ESTIMATORS[a->options->method](&loudest, a->options->max_modes);
  rd_progress(0.5);
  rd_fit fit = rd_fit_from(a, a->strike.onset, end,
                           &(rd_modes){.count = poles.count, .poles = poles.values});
  *shortened = rd_select_modes(&fit, &a->search);
  return fit;
}

static void round_poles(rd_fit *fit, const rd_analysis_options *options) {
  bool has_spare = 3 * fit->count < 2 * options->max_modes;
  for (rd_fit_term *term = fit->terms; term < fit->terms + fit->count; term++) {
    if (term->is_hum) continue;
    term->atom = rd_atom_at(&fit->metric,
                            options->round_pole(term->atom.pole, fit->recording.rate, has_spare));
  }
  rd_settle_amplitudes(fit, RD_LARGEST_AMPLITUDE);
}

// Measures each channel's offset on the strike, and takes it from every sample.
static double centre(const rd_recording *recording, const rd_strike_span *strike) {
  double largest = 0;
  for (int channel = 0; channel < recording->channels; channel++) {
    double *samples = rd_channel(recording, channel);
    double offset = rd_steady_offset(samples + strike->onset, strike->natural_end - strike->onset);
    for (int n = 0; n < recording->length; n++) samples[n] -= offset;
    largest = fmax(largest, fabs(offset));
  }
  return largest;
}

rd_analysis rd_analyse(const rd_recording *recording, const rd_analysis_options *options) {
  rd_attempt a = {
      .centred = *recording,
      .options = options,
      .strike = rd_find_strike(recording, options->detect),
      .search = {.max_modes = options->max_modes,
                 .objective = options->is_flat ? rd_flat_objective : rd_perceptual_objective,
                 .is_hasty = options->is_lavish,
                 .bounds_tails = options->is_lavish,
                 .reports_progress = true}};
  a.search.keeps_hum = !options->detect.hum;
  a.search.objective.ignores_rumble &= options->detect.rumble;
  double offset = options->detect.dc_offset ? centre(recording, &a.strike) : 0;
  if (!options->is_flat) a.search.clipping = fmax(0, a.strike.clipping - offset);
  int shortened;
  int end = options->is_flat ? a.strike.end : a.strike.natural_end;
  rd_fit fit = options->method != RD_POLES_JOINTLY ? fit_by_estimator(&a, end, &shortened)
               : options->is_lavish                ? fit_lavishly(&a, end, &shortened)
                                                   : fit_jointly(&a, end, &shortened);
  if (options->round_pole) round_poles(&fit, options);
  rd_modes modes = rd_fit_to_modes(&fit, false);

  if (offset > NOTABLE_OFFSET) {
    rd_warn("DC_OFFSET", "an offset of %g times the peak is left out of the model", offset);
  }
  for (int k = 0; k < fit.count; k++) {
    if (!fit.terms[k].is_hum) continue;
    rd_warn("HUM", "steady tones are left out of the model: %d of them, one at %g Hz",
            fit.count - modes.count, cimag(fit.terms[k].atom.pole) * recording->rate / RD_TWO_PI);
    break;
  }
  if (shortened) {
    rd_warn("DECAY_LIMITED",
            "%d modes decay too little to be measured, and were given a shorter t60", shortened);
  }
  double thinness =
      modes.count < options->max_modes || options->is_lavish ? 0 : rd_fit_thinness_db(&fit);
  if (thinness > THIN_DB) {
    rd_warn("TOO_FEW_MODES",
            "%d modes leave much of the sound out, and are %d dB too thin; raise maxModes%s",
            modes.count, (int)round(thinness),
            options->is_frugal ? " above that" : ", or set it to 'auto'");
  }
  if (!modes.count) rd_warn("NO_MODES", "nothing in the recording stands out of its noise");
  return (rd_analysis){
      .modes = modes, .onset = a.strike.onset, .end = a.strike.end, .metric = fit.metric};
}
