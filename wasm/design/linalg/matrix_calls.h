// Matrices to and from JavaScript.
#pragma once

#include "common/value.h"
#include "design/linalg/matrix.h"

// What the `matrix` check sends, as a copy; and an array of rows in the reply.
rd_matrix rd_get_matrix(const rd_value *record, const char *key);
void rd_put_matrix(const char *key, rd_matrix a);

// Its rows as a list of Float64Arrays: for signals and curves.
void rd_put_vectors(const char *key, rd_matrix a);
