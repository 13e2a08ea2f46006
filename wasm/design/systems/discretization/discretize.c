#include "design/systems/discretization/discretize.h"

#include "design/systems/conversions/convert.h"
#include "design/systems/conversions/decouple.h"
#include "design/systems/conversions/fractions.h"
#include "design/systems/discretization/methods.h"
#include "design/systems/forms/poles.h"
#include "design/systems/forms/roots.h"
#include "design/systems/forms/states.h"

static double prewarped_step(double sample_rate, double prewarp) {
  double half_angle = RD_PI * prewarp / sample_rate;
  return (half_angle > 0 ? tan(half_angle) / half_angle : 1) / sample_rate;
}

// Deals with roots that would alias as the caller has asked. Gives those that are to be kept.
static rd_roots screened(rd_roots roots, const char *noun, const rd_discretization *options) {
  double sample_rate = options->sample_rate;
  bool drops = options->aliases == RD_DROP_ALIASES;
  rd_roots kept = rd_roots_new(roots.count);
  for (int i = 0; i < roots.count; i++) {
    rd_complex root = roots.values[i];
    if (options->aliases == RD_REFUSE_ALIASES) {
      rd_require_below_nyquist(root, sample_rate, noun,
                               ", use \"bilinear\", or set aboveNyquist to \"drop\" or \"alias\"");
    }
    if (!drops || fabs(cimag(root)) < RD_PI * sample_rate) rd_add_root(&kept, root);
  }
  return kept;
}

// The system less the partial fractions of the poles that are not kept.
static const rd_system *screened_modes(const rd_system *analog, const rd_discretization *options) {
  rd_roots poles = rd_poles(analog);
  if (screened(poles, "pole", options).count == poles.count) return analog;
  double highest = RD_PI * options->sample_rate;
  if (analog->kind != RD_SS) {
    rd_expansion expansion = rd_expand(analog);
    int count = 0;
    for (int i = 0; i < expansion.count; i++) {
      if (cimag(expansion.terms[i].pole) < highest) expansion.terms[count++] = expansion.terms[i];
    }
    expansion.count = count;
    const rd_system *bank = rd_bank_of(expansion, 0);
    return analog->kind == RD_PARALLEL ? bank : rd_factor(bank);
  }
  const rd_decoupled *form = rd_decouple(analog, RD_REPEAT_TOLERANCE);
  rd_matrix kept = rd_identity(analog->A.rows);
  kept.rows = 0;
  for (int i = 0; i < form->count && cimag(form->blocks[i].pole) < highest; i++)
    kept.rows += form->blocks[i].size;
  return rd_project(form->system, kept, rd_transpose(kept));
}

// Dropped roots leave their gain at dc behind.
static const rd_system *screened_roots(const rd_system *analog, const rd_discretization *options) {
  rd_system *zpk = rd_factor(analog);
  for (int side = 0; side < 2; side++) {
    rd_roots *roots = side ? &zpk->zeros : &zpk->poles;
    rd_roots kept = screened(*roots, side ? "zero" : "pole", options);
    for (int i = 0, k = 0; i < roots->count; i++) {
      double size = cabs(roots->values[i]);
      if (k < kept.count && kept.values[k] == roots->values[i]) {
        k++;
      } else {
        rd_scale_gain(zpk, side ? size : 1 / size);
      }
    }
    *roots = kept;
  }
  return zpk;
}

static const rd_system *substituted(const rd_system *analog, double sample_rate, double step,
                                    double weight) {
  rd_linear_method method = {.sample_rate = sample_rate, .step = step, .weight = weight};
  return rd_apply_linear_method(analog, &method);
}

static const rd_system *with_sampled_states(const rd_system *analog,
                                            const rd_discretization *options) {
  rd_linear_method method = {.sample_rate = options->sample_rate,
                             .samples_states = true,
                             .holds_input = options->method == RD_ZERO_ORDER_HOLD};
  return rd_apply_linear_method(screened_modes(analog, options), &method);
}

static const rd_system *with_optimal_zeros(const rd_system *analog,
                                           const rd_discretization *options) {
  rd_roots kept = screened(rd_poles(analog), "pole", options);
  rd_roots poles = rd_map_roots(kept, kept.count + options->extra_zeros, options->sample_rate);
  poles.count += options->extra_zeros;
  return rd_optimal_zeros(analog, poles, options->sample_rate, options->bandwidth);
}

static const rd_system *by_method(const rd_system *analog, const rd_discretization *options) {
  double rate = options->sample_rate;
  switch (options->method) {
  case RD_BILINEAR: return substituted(analog, rate, prewarped_step(rate, options->prewarp), 0.5);
  case RD_BACKWARD_DIFFERENCE: return substituted(analog, rate, 1 / rate, 1);
  case RD_FORWARD_DIFFERENCE: return substituted(analog, rate, 1 / rate, 0);
  case RD_IMPULSE_INVARIANCE:
  case RD_ZERO_ORDER_HOLD: return with_sampled_states(analog, options);
  default: break;
  }
  rd_require_single(analog);
  if (options->method == RD_MATCHED_Z) {
    return rd_matched_z(screened_roots(analog, options), rate, options->match_frequency);
  }
  if (options->method == RD_OPTIMAL_ZEROS) return with_optimal_zeros(analog, options);
  if (!options->is_bandlimited) analog = screened_modes(analog, options);
  return rd_sampled_response(analog, rate, options->length, options->taper,
                             options->is_bandlimited);
}

const rd_system *rd_discretize(const rd_system *analog, const rd_discretization *options) {
  const rd_system *digital = by_method(analog, options);
  return digital->kind == RD_ZPK ? rd_convert(digital, RD_SOS) : digital;
}
