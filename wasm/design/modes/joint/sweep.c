#include "design/modes/joint/sweep.h"
#include "design/core/arena.h"
#include "design/modes/joint/group.h"

static const double LEAST_RIDGE = 1e-7;
// The amplitudes of this many modes are solved at once, and those of more by sweeps.
enum { LARGEST_SOLVE = 160, SOLVE_SWEEPS = 3, RIDGE_ROUNDS = 60 };

void rd_refine_all(rd_fit *fit, int group_size, int steps) {
  rd_mark mark = rd_arena_mark();
  bool *visited = RD_NEW(bool, fit->count);
  int *members = RD_NEW(int, group_size);
  for (int k = 0; k < fit->count; k++) {
    if (visited[k]) continue;
    int size = rd_neighbours(fit, fit->terms[k].atom.pole, group_size, members);
    rd_refine_group(fit, members, size, steps);
    for (int i = 0; i < size; i++) visited[members[i]] = true;
  }
  rd_release(mark);
}

bool rd_raise_ridges(rd_fit *fit, double largest) {
  bool any = false;
  for (int k = 0; k < fit->count; k++) {
    if (rd_size_of(fit, k) <= largest) continue;
    rd_fit_term *term = &fit->terms[k];
    term->ridge = 2 * term->ridge + fit->ridge + LEAST_RIDGE * rd_unit_energy(fit, k);
    any = true;
  }
  return any;
}

void rd_settle_amplitudes(rd_fit *fit, double largest) {
  int sweeps = fit->count > LARGEST_SOLVE ? SOLVE_SWEEPS : 1;
  for (int round = 1; round <= RIDGE_ROUNDS; round++) {
    rd_refine_all(fit, LARGEST_SOLVE, 0);
    if (!rd_raise_ridges(fit, largest) && round >= sweeps) return;
  }
}
