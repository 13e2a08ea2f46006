// From the Schur form T, solves T X = X S for a unit upper triangular X and an S that couples only
// members of one cluster. A large X shows that clusters belong together (Bavely and Stewart, 1979).
#include "design/linalg/invariant.h"

#include "design/core/arena.h"
#include "design/linalg/eigen.h"
#include "design/linalg/reduce.h"

typedef struct {
  int size;
  rd_complex *values;
  rd_complex *columns;   // of T, one after another
  rd_complex *unitary;   // the Schur vectors, one after another
  rd_complex *solutions; // the columns of X
  int *labels;           // of each eigenvalue's cluster: its first member
} triangle;

static rd_complex *as_complex(rd_matrix a) {
  rd_complex *values = RD_NEW(rd_complex, a.rows * a.columns);
  for (int i = 0; i < a.rows * a.columns; i++) values[i] = a.values[i];
  return values;
}

// One complex rotation makes each 2 by 2 block of the real Schur form triangular.
static triangle complex_schur(rd_matrix a) {
  int size = a.rows;
  rd_matrix form = rd_matrix_copy(a), vectors = rd_identity(size);
  rd_complex *values = rd_schur(form, vectors);
  triangle t = {.size = size,
                .values = values,
                .columns = as_complex(rd_transpose(form)),
                .unitary = as_complex(vectors),
                .solutions = RD_NEW(rd_complex, size * size),
                .labels = RD_NEW(int, size)};
  for (int k = 0; k < size; k++) {
    t.labels[k] = k;
    if (!(cimag(values[k]) > 0)) continue;
    rd_complex_rotation g =
        rd_complex_rotation_onto(values[k] - RD_AT(form, k + 1, k + 1), RD_AT(form, k + 1, k));
    rd_complex *column = t.columns + k * size, *vector = t.unitary + k * size;
    rd_rotate_complex_columns(column, column + size, g, k + 2, 1);
    rd_rotate_complex_columns(vector, vector + size, g, size, 1);
    g = (rd_complex_rotation){.cosine = conj(g.cosine), .sine = conj(g.sine)};
    rd_rotate_complex_columns(column + k, column + k + 1, g, size - k, size);
  }
  return t;
}

static int mirror(const triangle *t, int k) {
  return k + (cimag(t->values[k]) > 0) - (cimag(t->values[k]) < 0);
}

static void join_one(const triangle *t, int i, int j) {
  int kept = rd_min(t->labels[i], t->labels[j]), lost = rd_max(t->labels[i], t->labels[j]);
  for (int k = lost; k < t->size && kept != lost; k++) {
    if (t->labels[k] == lost) t->labels[k] = kept;
  }
}

// Joins eigenvalue i to all within `reach` of it, and likewise their conjugates.
static void join_within(const triangle *t, int i, double reach) {
  for (int j = 0; j < t->size; j++) {
    if (t->labels[i] == t->labels[j] || rd_rough_size(t->values[i] - t->values[j]) > reach)
      continue;
    join_one(t, i, j);
    join_one(t, mirror(t, i), mirror(t, j));
  }
}

// Column j of X, from the bottom up. Until entry i is solved, it holds that row's residual.
static double solve_column(const triangle *t, int j) {
  int size = t->size;
  rd_complex *x = t->solutions + j * size;
  for (int i = 0; i < j; i++) x[i] = t->columns[j * size + i];
  x[j] = 1;
  for (int i = j - 1; i >= 0; i--) {
    if (t->labels[i] == t->labels[j]) {
      rd_add_scaled_complex(x, -x[i], t->solutions + i * size, i);
      x[i] = 0;
    } else {
      x[i] = rd_cdiv(x[i], t->values[j] - t->values[i]);
      rd_add_scaled_complex(x, x[i], t->columns + i * size, i);
    }
  }
  return rd_length((double *)x, 2 * (j + 1));
}

// The transpose with its order reversed is upper triangular too. Its X holds the left vectors.
static triangle flipped(const triangle *t) {
  int size = t->size, last = size - 1;
  triangle other = {.size = size,
                    .values = RD_NEW(rd_complex, size),
                    .columns = RD_NEW(rd_complex, size * size),
                    .solutions = t->solutions,
                    .labels = RD_NEW(int, size)};
  for (int j = 0; j < size; j++) {
    other.values[j] = t->values[last - j];
    for (int i = 0; i < j; i++)
      other.columns[j * size + i] = t->columns[(last - i) * size + last - j];
  }
  return other;
}

// Solves for X, and multiplies each cluster's entry of `conditions` by its longest column.
static void measure(const triangle *t, double *conditions) {
  double *longest = RD_NEW(double, t->size);
  for (int j = 0; j < t->size; j++) {
    double length = solve_column(t, j);
    longest[t->labels[j]] = isnan(length) ? INFINITY : fmax(longest[t->labels[j]], length);
  }
  for (int j = 0; j < t->size; j++) conditions[j] *= longest[j];
}

// Solves for X, joining clusters until none could be moved onto another. Gives their conditions.
static double *separate(const triangle *t, double uncertainty) {
  const int plain_rounds = 8; // after these, the reach doubles each round, which bounds the work
  int size = t->size;
  double *conditions = RD_NEW(double, size), *gaps = RD_NEW(double, size);
  int *nearest_member = RD_NEW(int, size);
  triangle left = flipped(t);
  for (int i = 0; i < size; i++) join_within(t, i, uncertainty);
  for (int round = 0;; round++) {
    for (int j = 0; j < size; j++) {
      gaps[j] = INFINITY;
      conditions[j] = 1;
      left.labels[j] = t->labels[size - 1 - j];
    }
    measure(&left, conditions);
    measure(t, conditions);
    for (int j = 0; j < size; j++) {
      int label = t->labels[j];

      for (int i = 0; i < size; i++) {
        double gap = rd_rough_size(t->values[i] - t->values[j]);
        if (t->labels[i] == label || gap >= gaps[label]) continue;
        gaps[label] = gap;
        nearest_member[label] = j;
      }
    }
    bool is_settled = true;
    for (int j = 0; j < size; j++) {
      if (gaps[j] == INFINITY || uncertainty * conditions[j] < gaps[j]) continue;
      join_within(t, nearest_member[j], ldexp(gaps[j], rd_max(0, round - plain_rounds)));
      is_settled = false;
    }
    if (is_settled) return conditions;
  }
}

static rd_matrix basis_of(const triangle *t, int label, int multiplicity) {
  int size = t->size;
  rd_matrix basis = rd_matrix_new(2 * multiplicity, size);
  for (int j = label, row = 0; j < size; j++) {
    if (t->labels[j] != label) continue;
    rd_mark mark = rd_arena_mark();
    rd_complex *vector = RD_NEW(rd_complex, size);
    for (int i = 0; i <= j; i++) {
      rd_add_scaled_complex(vector, t->solutions[j * size + i], t->unitary + i * size, size);
    }
    rd_add_block(basis, row, 0, 1, rd_transpose(rd_matrix_view((double *)vector, size, 2)));
    row += 2;
    rd_release(mark);
  }
  return basis;
}

// The real and imaginary parts span a real space of half their number. Combining them, where the
// right singular vectors would do, keeps the relative precision of small entries.
static rd_matrix real_basis(rd_matrix parts) {
  rd_singular svd = rd_svd(parts, RD_LEFT_VECTORS);
  svd.left.rows = parts.rows / 2;
  for (int i = 0; i < svd.left.rows; i++)
    rd_scale(RD_ROW(svd.left, i), 1 / svd.values[i], parts.rows);
  return rd_product(svd.left, parts);
}

rd_spectrum rd_invariant_subspaces(rd_matrix a, double tolerance) {
  rd_matrix scaled = rd_matrix_copy(a);
  double scale = rd_normalize(scaled);
  triangle t = complex_schur(scaled);
  const double *conditions = separate(&t, tolerance * rd_matrix_norm(scaled));
  rd_spectrum spectrum = {.count = 0, .clusters = RD_NEW(rd_cluster, t.size)};
  for (int label = 0; label < t.size; label++) {
    int partner = t.labels[mirror(&t, label)];
    if (t.labels[label] != label || partner < label) continue;
    rd_cluster *cluster = &spectrum.clusters[spectrum.count++];
    rd_complex offset = 0;
    for (int j = label; j < t.size; j++) {
      if (t.labels[j] != label) continue;
      offset += t.values[j] - t.values[label];
      cluster->multiplicity++;
    }
    cluster->mean = (t.values[label] + offset / cluster->multiplicity) / scale;
    cluster->condition = conditions[label];
    cluster->basis = basis_of(&t, label, cluster->multiplicity);
    if (partner != label) continue;

    cluster->mean = creal(cluster->mean);
    cluster->basis = real_basis(cluster->basis);
  }
  return spectrum;
}
