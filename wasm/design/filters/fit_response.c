#include "design/filters/cascade.h"
#include "design/filters/fit_report.h"
#include "design/filters/uniform_target.h"

RD_CALL(fitResponse) {
  rd_measurement measured = rd_get_measurement(args);
  int sections = rd_get_int(args, "sections");
  double enough_db = rd_get_number(args, "targetErrorDb");
  rd_biquads *cascade = RD_NEW(rd_biquads, 1);
  rd_matrix rows;
  if (rd_get_is(args, "method", "cascade")) {
    if (rd_field(args, "start"))
      rd_cascade_from_rows(cascade, rd_get_matrix(args, "start"), measured.has_phase);
    rd_search_cascade(&measured, cascade, sections, enough_db);
    rows = rd_cascade_to_rows(cascade);
  } else {
    rows = rd_classic_fit(args, &measured, sections);
  }
  rd_open_record(NULL);
  rd_put_system("system", rd_sos_new(rows.values, rows.rows, measured.sample_rate));
  rd_put_fit_report(&measured, rows, false, cascade->values[RD_FIT_DELAY], enough_db);
  rd_close();
}
