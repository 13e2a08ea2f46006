#include "design/systems/conversions/pseudozeros.h"

#include <float.h>

#include "design/core/arena.h"
#include "design/systems/forms/roots.h"

// Of each coefficient, after the few steps that made it.
static const double ROUNDING = 2 * DBL_EPSILON;
// At 48 kHz, a pole this near the circle takes four hours to change its level by 60 dB.
static const double SHARP = 1e-8;

// The size of the polynomial at `x`, over that of its terms at `radius`.
static double residual(rd_polynomial p, rd_complex x, double radius) {
  double terms = 0;
  for (int i = 0; i < p.count; i++) terms = terms * radius + fabs(p.values[i]);
  return cabs(rd_evaluate_falling(p, x)) / terms;
}

bool rd_could_lie_at(rd_polynomial source, rd_complex root, rd_complex place) {
  // Roots at the origin are exact.
  if (root == 0 || place == 0) return false;
  source = rd_trim_trailing(source);
  // Finding the root has added an error of its own.
  double error = ROUNDING + 2 * residual(source, root, fmax(1, cabs(root)));
  // The way there must be open too, or `place` is another root's. Odd steps miss those in between.
  const double shares[] = {1, 0.707, 0.382};
  for (int i = 0; i < RD_LENGTH_OF(shares); i++) {
    rd_complex x = root + shares[i] * (place - root);
    if (!(residual(source, x, cabs(x)) <= error)) return false;
  }
  return true;
}

bool rd_could_be_lossless(rd_polynomial source, rd_complex root) {
  return rd_could_lie_at(source, root, root / cabs(root));
}

bool rd_settle_pole(rd_polynomial source, rd_roots poles, int index) {
  rd_complex pole = poles.values[index];
  if (!rd_could_be_lossless(source, pole)) return true;
  int repeats = 0;
  for (int i = 0; i < poles.count; i++) repeats += poles.values[i] == pole;
  // The mean of a patch is sharp, and if that is on the circle, not all of its poles are inside.
  bool is_sharp = repeats > 1 ? rd_is_lossless(pole, true, 0)
                              : !rd_could_lie_at(source, pole, pole * (1 + SHARP));
  for (int i = 0; i < poles.count && is_sharp; i++) {
    if (poles.values[i] == pole) poles.values[i] /= cabs(pole);
  }
  return is_sharp;
}

_Noreturn void rd_fail_vague(const char *code, const char *what) {
  rd_fail(
      code,
      "the coefficients of system cannot tell %s, since its roots crowd so closely that rounding "
      "has moved them; give it as zpk or sos, made without multiplying its factors out",
      what);
}
