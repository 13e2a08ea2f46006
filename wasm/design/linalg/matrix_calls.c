#include "design/linalg/matrix_calls.h"
#include "design/core/core_calls.h"

rd_matrix rd_get_matrix(const rd_value *record, const char *key) {
  const rd_value *sent = rd_field(record, key);
  return rd_matrix_from(rd_get_numbers(sent, "values"), rd_get_int(sent, "rows"),
                        rd_get_int(sent, "columns"));
}

void rd_put_matrix(const char *key, rd_matrix a) {
  rd_open_list(key);
  for (int i = 0; i < a.rows; i++) rd_put_array(NULL, RD_ROW(a, i), a.columns);
  rd_close();
}

void rd_put_vectors(const char *key, rd_matrix a) {
  rd_open_list(key);
  for (int i = 0; i < a.rows; i++) rd_put_vector(NULL, RD_ROW(a, i), a.columns);
  rd_close();
}
