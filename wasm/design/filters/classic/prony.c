#include "design/filters/classic/prony.h"

#include "design/core/arena.h"
#include "design/linalg/solve.h"

// The b and a that minimize |a * output - b * input| from sample `first` on. An nb of -1 fits no
// numerator.
static rd_ratio regress(const double *output, const double *input, int first, int count, int nb,
                        int na) {
  rd_ratio filter = rd_ratio_new(nb, na);
  if (first >= count || nb + na < 0) return filter;
  rd_check_fit_size(count - first, nb + 1 + na, 1);
  rd_mark mark = rd_arena_mark();
  rd_matrix equations = rd_matrix_new(count - first, nb + 1 + na);
  for (int n = first; n < count; n++) {
    double *row = RD_ROW(equations, n - first);
    for (int k = 0; k <= rd_min(nb, n); k++) row[k] = input[n - k];
    for (int k = 1; k <= rd_min(na, n); k++) row[nb + k] = -output[n - k];
  }
  rd_matrix right = rd_matrix_from(output + first, count - first, 1);
  const double *solved = rd_least_squares(equations, right, 0).x.values;
  rd_add_scaled(filter.b.values, 1, solved, nb + 1);
  rd_add_scaled(filter.a.values + 1, 1, solved + nb + 1, na);
  rd_release(mark);
  return filter;
}

rd_ratio rd_match_numerator(const double *samples, int count, int nb, rd_polynomial a) {
  rd_polynomial head = rd_polynomial_new(nb + 1);
  rd_add_scaled(head.values, 1, samples, rd_min(count, nb + 1));
  return (rd_ratio){.b = {.count = nb + 1, .values = rd_polynomial_product(head, a).values},
                    .a = a};
}

rd_ratio rd_prony(const double *samples, int count, int nb, int na) {
  return rd_match_numerator(samples, count, nb, regress(samples, NULL, nb + 1, count, -1, na).a);
}

static double *through_poles(rd_polynomial a, const double *input, int count) {
  return rd_ratio_filter((rd_ratio){.b = rd_ratio_new(0, 0).a, .a = a}, input, count);
}

rd_ratio rd_fit_numerator(const double *samples, int count, int nb, rd_polynomial a) {
  return (rd_ratio){.b = regress(samples, through_poles(a, NULL, count), 0, count, nb, 0).b,
                    .a = a};
}

rd_ratio rd_steiglitz_mcbride(const double *samples, const double *input, int count, int nb, int na,
                              int iterations) {
  rd_check_fit_size(count, nb + na + 1, iterations + 1);
  rd_ratio filter =
      input ? regress(samples, input, 0, count, nb, na) : rd_prony(samples, count, nb, na);
  rd_ratio best = filter;
  double least = INFINITY;
  for (int pass = 0;; pass++) {
    rd_ratio next = rd_ratio_new(nb, na);
    rd_mark mark = rd_arena_mark();
    double *miss = rd_ratio_filter(filter, input, count);
    rd_add_scaled(miss, -1, samples, count);
    double error = rd_length(miss, count);
    if (error < least) {
      best = filter;
      least = error;
    }
    if (pass == iterations) return best;

    // The mirrored poles weight the error in the same way, and cannot overflow.
    rd_ratio prefilter = {.b = rd_polynomial_new(1),
                          .a = rd_polynomial_from(filter.a.values, na + 1)};
    rd_stabilize(prefilter, false);
    rd_ratio solved = regress(through_poles(prefilter.a, samples, count),
                              through_poles(prefilter.a, input, count), 0, count, nb, na);
    rd_swap(next.b.values, solved.b.values, nb + 1);
    rd_swap(next.a.values, solved.a.values, na + 1);
    rd_release(mark);
    filter = next;
  }
}
