#include "dsp/modal/modes/gains.h"

#include <string.h>

// Row 0 is the input's, and the outputs' follow.
static rd_prepared *new_gains(int count, int channels, double **rows) {
  rd_pool pool = {0};
  rd_kept_gains *kept = RD_TAKE(&pool, rd_kept_gains, 1);
  *rows = RD_TAKE(&pool, double, (1.0 + channels) * count);
  if (pool.failed) {
    rd_pool_free(pool);
    return NULL;
  }
  kept->pool = pool;
  kept->rows.count = count;
  kept->rows.input = *rows;
  for (int i = 0; i < channels; i++) kept->rows.outputs[i] = *rows + (1 + i) * count;
  return rd_prepared_in_pool(kept);
}

bool rd_gains_keep(const rd_mode_gains *given, rd_prepared *parts[RD_GAIN_PARTS]) {
  int count = given->count, channels = 0;
  while (channels < RD_MAX_CHANNELS && given->outputs[channels]) channels++;
  double *rows = NULL;
  rd_prepared *kept = new_gains(count, channels, &rows);
  for (int i = 0; i <= channels && kept; i++) {
    const double *row = i > 0 ? given->outputs[i - 1] : given->input;
    if (row) memcpy(rows + i * count, row, count * sizeof(double));
  }
  if (given->input) parts[RD_INPUT_GAINS] = rd_hold(kept);
  if (channels > 0) parts[RD_OUTPUT_GAINS] = rd_hold(kept);
  rd_let_go(kept);
  return kept != NULL;
}

bool rd_gains_of(const rd_modal_model *model, rd_prepared *parts[RD_GAIN_PARTS]) {
  int count = model->count;
  double *rows = NULL;
  rd_prepared *kept = new_gains(count, model->channels, &rows);
  for (int i = 0; i <= model->channels && kept; i++) {
    const float *row = (const float *)(i > 0 ? model->outputs[i - 1].pickups : model->strikes);
    for (int mode = 0; mode < count; mode++) rows[i * count + model->order[mode]] = row[mode];
  }
  parts[RD_INPUT_GAINS] = kept;
  parts[RD_OUTPUT_GAINS] = rd_hold(kept);
  return kept != NULL;
}

void rd_gains_use(rd_gains_in_use *used, rd_modal_model *model,
                  rd_prepared *const parts[RD_GAIN_PARTS]) {
  for (int part = 0; part < RD_GAIN_PARTS; part++) {
    if (used->of[part] == parts[part]) continue;
    rd_let_go(used->of[part]);
    used->of[part] = rd_hold(parts[part]);
    const rd_mode_gains *kept = &((const rd_kept_gains *)parts[part]->data)->rows;
    rd_mode_gains rows = part == RD_OUTPUT_GAINS ? *kept : (rd_mode_gains){.count = kept->count};
    rows.input = part == RD_INPUT_GAINS ? kept->input : NULL;
    rd_model_set_gains(model, &rows);
  }
}

void rd_gains_let_go(const rd_gains_in_use *used) {
  for (int part = 0; part < RD_GAIN_PARTS; part++) rd_let_go(used->of[part]);
}
