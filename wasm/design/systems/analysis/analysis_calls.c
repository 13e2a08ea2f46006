// The calls that analyse a system of any kind.
#include "design/core/core_calls.h"
#include "design/systems/analysis/group_delay.h"
#include "design/systems/analysis/impulse.h"
#include "design/systems/analysis/stability.h"
#include "design/systems/forms/limit.h"
#include "design/systems/forms/poles.h"
#include "design/systems/forms/system_calls.h"

RD_CALL(frequency_response) {
  int count = rd_get_count(args, "frequencies");
  const double *frequencies = rd_get_numbers(args, "frequencies");
  rd_put_complex_vector(
      NULL, rd_frequency_response(rd_get_system(args, "system"), frequencies, count), count);
}

RD_CALL(group_delay) {
  int count = rd_get_count(args, "frequencies");
  const double *frequencies = rd_get_numbers(args, "frequencies");
  rd_put_vector(NULL, rd_group_delay(rd_get_system(args, "system"), frequencies, count), count);
}

RD_CALL(impulse_response) {
  int length = rd_get_int(args, "length");
  rd_put_vector(NULL, rd_impulse_response(rd_get_system(args, "system"), length), length);
}

RD_CALL(poles) {
  rd_roots poles = rd_poles(rd_get_system(args, "system"));
  rd_put_complex_list(NULL, poles.values, poles.count);
}

RD_CALL(stability) {
  static const char *const VERDICTS[] = {
      [RD_IS_STABLE] = "stable", [RD_IS_MARGINAL] = "marginal", [RD_IS_UNSTABLE] = "unstable"};
  rd_put_text(NULL, VERDICTS[rd_stability(rd_get_system(args, "system"))]);
}

RD_CALL(require_stable) {
  rd_require_stable(rd_get_system(args, "system"));
}
