#include "dsp/instrument/library.h"

static rd_shared_model *first;

rd_prepared *rd_library_find(double name) {
  for (rd_shared_model *model = first; model; model = model->next) {
    if (model->name == name && model->owner->users > 0) return rd_hold(model->owner);
  }
  return NULL;
}

static void destroy(void *data) {
  rd_shared_model *model = data, **link = &first;
  while (*link && *link != model) link = &(*link)->next;
  if (*link) *link = model->next;
  if (model->strings) rd_pool_free(model->strings->pool);
  if (model->body_table) rd_pool_free(model->body_table->pool);
  rd_pool_free(model->pool);
}

rd_prepared *rd_library_begin(double name) {
  rd_pool pool = {0};
  rd_shared_model *model = RD_TAKE(&pool, rd_shared_model, 1);
  if (!model) return NULL;
  model->pool = pool;
  model->name = name;
  rd_prepared *owner = rd_prepared_new(model, destroy);
  if (owner) model->owner = owner;
  return owner;
}

void rd_library_add(rd_shared_model *model) {
  model->next = first;
  first = model;
}
