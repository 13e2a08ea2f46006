// Rows of gains that outlast their message, for the events that wait with them.
#pragma once

#include "dsp/host/prepared.h"
#include "dsp/modal/modes/model.h"

typedef struct {
  rd_pool pool;
  rd_mode_gains rows;
} rd_kept_gains;

// The two parts of a processor that hold gains, side by side.
enum { RD_INPUT_GAINS, RD_OUTPUT_GAINS, RD_GAIN_PARTS };

// Each makes the parts that it has gains for, and gives false without memory.
bool rd_gains_keep(const rd_mode_gains *given, rd_prepared *parts[RD_GAIN_PARTS]);
bool rd_gains_of(const rd_modal_model *model, rd_prepared *parts[RD_GAIN_PARTS]);

// Those that a model was last given, which are held. Each is an rd_kept_gains.
typedef struct {
  rd_prepared *of[RD_GAIN_PARTS];
} rd_gains_in_use;

// Gives the model whichever of the two is new to it.
void rd_gains_use(rd_gains_in_use *used, rd_modal_model *model,
                  rd_prepared *const parts[RD_GAIN_PARTS]);
void rd_gains_let_go(const rd_gains_in_use *used);
