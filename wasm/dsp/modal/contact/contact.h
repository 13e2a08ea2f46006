// A voice's modes while a bow or a mallet touches them. The force depends on their velocity, so
// they run sample by sample, on the same states that the grid takes up again afterwards.
#pragma once

#include "dsp/modal/contact/bow.h"
#include "dsp/modal/contact/intonation.h"
#include "dsp/modal/contact/mallet.h"

typedef enum { RD_NO_CONTACT, RD_BOW, RD_MALLET } rd_contact_kind;

typedef struct {
  rd_contact_kind kind;
  union {
    struct {
      rd_stroke stroke;
      float seconds;
      float pitch; // in Hz, of the model as it stands; or 0
    } bow;
    rd_mallet_spec mallet;
  };
} rd_contact_spec;

typedef struct {
  rd_contact_point point;
  float (*sound)[RD_BLOCK]; // of the present block, a channel each
  rd_contact_kind kind;
  union {
    rd_bow bow;
    rd_mallet mallet;
  };
  rd_intonation intonation;       // of a bow
  float offsets[RD_MAX_CHANNELS]; // the dc of a bow's steady drag
} rd_contact;

// `set` has the states of a plain strike at `velocity`, and is left at rest.
void rd_contact_start(rd_contact *contact, const rd_contact_spec *spec, double velocity,
                      rd_mode_states *set, rd_summer *summer);

// Takes `set`, with all its groups tuned and live, from its origin to the end of the block, and
// fills `sound`.
void rd_contact_run(rd_contact *contact, rd_mode_states *set, rd_stroke factors, double age);
