#include "design/core/core_calls.h"
#include "design/systems/connection/connect.h"
#include "design/systems/forms/system_calls.h"

RD_CALL(connect) {
  rd_connection how = rd_field(args, "forward")       ? RD_IN_FEEDBACK
                      : rd_get_flag(args, "inSeries") ? RD_IN_SERIES
                                                      : RD_IN_PARALLEL;
  const rd_system *first = rd_get_system(args, how == RD_IN_FEEDBACK ? "forward" : "first");
  const rd_system *second = rd_get_system(args, how == RD_IN_FEEDBACK ? "back" : "second");
  rd_put_system(NULL, rd_connect(first, second, how, rd_get_number(args, "sign")));
}
