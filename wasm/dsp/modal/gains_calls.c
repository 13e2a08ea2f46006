#include "dsp/modal/gains_calls.h"

bool rd_read_gains(const rd_value *message, rd_prepared *parts[RD_GAIN_PARTS]) {
  rd_mode_gains gains = {.count = rd_get_count(message, "input"),
                         .input = rd_get_numbers(message, "input")};
  int channel = 0;
  RD_EACH (row, rd_field(message, "outputs")) {
    gains.count = rd_count(row);
    gains.outputs[channel++] = rd_numbers(row);
  }
  return rd_gains_keep(&gains, parts);
}
