#include "design/core/arena.h"
#include "design/core/core_calls.h"
#include "design/phasers/placement.h"

static rd_resting_phaser get_phaser(const rd_value *args) {
  return (rd_resting_phaser){
      .chain = {.count = rd_get_count(args, "frequencies"),
                .frequencies = rd_get_numbers(args, "frequencies"),
                .bandwidths = rd_get_numbers(args, "bandwidths"),
                .rate = rd_get_number(args, "runningRate"),
                .ratio = pow(2, rd_get_number(args, "position"))},
      .depth = rd_get_number(args, "depth") * rd_get_number(args, "polarity"),
      .feedback = rd_get_number(args, "feedback"),
      .is_wet_only = rd_get_flag(args, "wetOnly"),
  };
}

RD_CALL(phaser_response) {
  rd_resting_phaser phaser = get_phaser(args);
  int count = rd_get_count(args, "at");
  rd_put_complex_vector(NULL, rd_phaser_response(&phaser, rd_get_numbers(args, "at"), count),
                        count);
}

RD_CALL(phaser_notches) {
  rd_resting_phaser phaser = get_phaser(args);
  double *notches = RD_NEW(double, phaser.chain.count);
  int count = rd_phaser_notches(&phaser, rd_get_number(args, "nyquist"), notches);
  rd_put_array(NULL, notches, count);
}

RD_CALL(place_notches) {
  int order = rd_get_int(args, "order");
  rd_allpass_chain chain =
      rd_place_notches(rd_get_numbers(args, "notches"), rd_get_count(args, "notches"), order,
                       rd_get_numbers(args, "bandwidths"), rd_get_number(args, "runningRate"));
  rd_open_record(NULL);
  rd_put_number("order", order);
  rd_put_array("frequencies", chain.frequencies, chain.count);
  if (chain.bandwidths) rd_put_array("bandwidths", chain.bandwidths, chain.count);
  rd_close();
}

RD_CALL(space_notches) {
  static const char *const SPACINGS[] = {
      [RD_EXPONENTIAL_SPACING] = "exponential", [RD_BARK_SPACING] = "bark"};
  int count = rd_get_int(args, "count");
  double low = rd_get_number(args, "low"), high = rd_get_number(args, "high");
  rd_put_array(NULL, rd_space_notches(count, low, high, RD_GET_CHOICE(args, "scale", SPACINGS)),
               count);
}
