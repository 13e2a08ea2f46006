#include "dsp/modal/sum/sums.h"

rd_sums *rd_shared_sums(void) {
  static rd_pool pool;
  static rd_sums sums;
  if (pool.newest) return &sums;
  for (int side = 0; side < RD_SIDES; side++) {
    rd_summer_init(&sums.summers[side], &pool);
    sums.medium[side] = rd_grid_new(&pool, RD_MEDIUM_GRID);
    sums.longest[side] = rd_grid_new(&pool, RD_LONGEST_GRID);
  }
  for (int n = 0; n < RD_BLOCK; n++) sums.fall[n] = 1 - (float)(n + 1) / RD_BLOCK;
  if (!pool.failed) return &sums;
  rd_pool_free(pool);
  pool = (rd_pool){0};
  return NULL;
}
