// The reply is the message that wasm/dsp/filter/filter_calls.c reads.
#include "design/core/core_calls.h"
#include "design/systems/forms/system_calls.h"
#include "design/systems/playable.h"

static void put_biquads(const char *key, rd_sections_spec sections) {
  rd_put_vector(key, sections.rows, RD_BIQUAD_COEFFICIENTS * sections.count);
}

static void put_state_space(rd_state_space_spec system) {
  rd_open_record("stateSpace");
  rd_put_number("states", system.states);
  rd_put_number("inputs", system.inputs);
  rd_put_number("outputs", system.outputs);
  rd_put_vector("values", system.values,
                (system.states + system.outputs) * (system.states + system.inputs));
  rd_close();
}

RD_CALL(playable) {
  rd_filter_spec spec = rd_playable(rd_get_system(args, "system"));
  rd_open_record(NULL);
  rd_put_number("radius", spec.radius);
  put_biquads("cascade", spec.cascade);
  put_biquads("bank", spec.bank);
  if (spec.state_space.values) put_state_space(spec.state_space);
  rd_put_vector("taps", spec.taps, spec.tap_count);
  rd_close();
}
