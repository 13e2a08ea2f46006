#include "dsp/phaser/lattice.h"

#include "common/model_limits.h"

#define HIGHEST_ANGLE ((float)(RD_HIGHEST_PHASER_SECTION * RD_PI))
// In a stage with less damping a sample than this, rounding could outweigh it once feedback is
// added. Such a stage is given a loss just above the rounding of a rotation.
#define LEAST_DAMPING 1e-3F
#define LEAK (1 - 0x1p-22F)

typedef struct {
  f32x4 over, under;
} fraction;

// tan(x), or tanh(x) for a `sign` of -1, by the Pade approximant of degrees 5 and 4.
static fraction tangent(f32x4 x, float sign) {
  f32x4 square = sign * x * x;
  return (fraction){.over = x * (945 + square * (square - 105)),
                    .under = 945 + square * (15 * square - 420)};
}

typedef struct {
  f32x4 cosine, sine;
} rotation;

// The rotation whose cosine is (a - b) / (a + b).
static rotation rotation_of(f32x4 a, f32x4 b, f32x4 radius) {
  f32x4 scale = radius / (a + b);
  f32x4 root = (a * scale) * (b * scale);
  root = (f32x4){sqrtf(root.x), sqrtf(root.y), sqrtf(root.z), sqrtf(root.w)};
  f32x4 cosine = rd_select4(a > b, radius - 2 * b * scale, 2 * a * scale - radius);
  return (rotation){.cosine = cosine, .sine = 2 * root};
}

// Goes by way of the stage's bilinear image, whose poles are the roots of a s^2 + b s + c.
static void rotations_of(const f32x4 angles[2], int order, float ratio, rotation *outer,
                         rotation *inner) {
  float second_limit = HIGHEST_ANGLE / (float)order;
  fraction p = tangent(rd_min4(angles[0] * ratio, HIGHEST_ANGLE), 1);
  fraction q = tangent(rd_min4(angles[1] * ratio, second_limit), order == 1 ? 1 : -1);
  f32x4 a = p.under * q.under, c = p.over * q.over;
  f32x4 cross_p = p.over * q.under, cross_q = q.over * p.under;
  f32x4 b = cross_p + cross_q;
  if (order == 2) {
    b = 2 * (a * cross_q + c * cross_p);
    a = a * a + c * c;
    c = cross_p * cross_p + cross_q * cross_q;
  }
  *outer = rotation_of(a + c, b, 1);
  i32x4 is_narrow = b < LEAST_DAMPING * (a + c), is_low = (c > 0) & (2 * c < LEAST_DAMPING * b);
  *inner = rotation_of(c, a, rd_select4(is_narrow | is_low, LEAK, 1));
}

void rd_lattice_solve(rd_lattice *lattice, const rd_stages *stages, int groups, int order,
                      float ratio, float feedback) {
  f32x4 passes[RD_MAX_GROUPS], couplings[RD_MAX_GROUPS];
  for (int g = 0; g < groups; g++) {
    rotation outer, inner;
    rotations_of(stages->angles[g], order, ratio, &outer, &inner);
    passes[g] = outer.cosine;
    couplings[g] = outer.sine;
    lattice->rows[g][RD_COSINE] = inner.cosine;
    lattice->rows[g][RD_SINE] = inner.sine;
  }
  const float *pass = (const float *)passes, *coupling = (const float *)couplings;

  // With the loop open: what each outer state adds to the chain's output within the sample.
  f32x4 output_groups[RD_MAX_GROUPS];
  float *outputs = (float *)output_groups, through = 1;
  for (int j = 4 * groups - 1; j >= 0; j--) {
    outputs[j] = coupling[j] * through;
    through *= pass[j];
  }
  float loop_gain = 1 / (1 - feedback * through);

  for (int g = 0; g < groups; g++) {
    f32x4 *row = lattice->rows[g];
    i32x4 stage = (i32x4){0, 1, 2, 3} + 4 * g;
    f32x4 reach = 0; // from the output of stage j to the stages of this group
    for (int j = 4 * groups - 1; j >= 0; j--) {
      row[RD_COLUMNS + j] = rd_select4(stage == j, -passes[g], reach * coupling[j]);
      reach = rd_select4(stage == j, couplings[g], reach * pass[j]);
    }
    row[RD_INPUT] = reach * loop_gain;
    for (int j = 0; j < 4 * groups; j++)
      row[RD_COLUMNS + j] += row[RD_INPUT] * (feedback * outputs[j]);
    row[RD_OUTPUT] = output_groups[g] * loop_gain;
    row[RD_DIRECT] = g == 0 ? through * loop_gain / 4 : 0;
  }
}
