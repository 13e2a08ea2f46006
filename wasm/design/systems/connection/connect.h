// Series, parallel and feedback connection.
#pragma once

#include "design/systems/forms/system.h"

typedef enum { RD_IN_SERIES, RD_IN_PARALLEL, RD_IN_FEEDBACK } rd_connection;

// The two have one domain and rate. In feedback `second` is the path back, added with `sign`.
const rd_system *rd_connect(const rd_system *first, const rd_system *second, rd_connection how,
                            double sign);
