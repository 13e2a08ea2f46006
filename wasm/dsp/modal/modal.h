// The modal processor: the present model's bank, and those of earlier models that still ring.
#pragma once

#include "dsp/modal/bank.h"

enum {
  RD_MODAL_TUNING,
  RD_MODAL_DECAY,
  RD_MODAL_BRIGHTNESS,
  RD_MODAL_BOW_VELOCITY,
  RD_MODAL_BOW_FORCE,
  RD_MODAL_CONTROLS
};

typedef enum {
  RD_MODAL_STRIKE,
  RD_MODAL_DAMP,
  RD_MODAL_MOVE_BOW,
  RD_MODAL_LIFT_BOW
} rd_modal_event_type;

#define RD_UNMOVED (-1)

typedef struct {
  rd_modal_event_type type;
  double id; // of a strike, or RD_EVERY_VOICE
  union {
    struct {
      rd_strike how;
      double ratio;
    } strike;
    double t60;       // of a damper
    rd_stroke stroke; // a part of it may be RD_UNMOVED
  };
} rd_modal_event;
RD_CHECK_EVENT_SIZE(rd_modal_event);

typedef struct rd_modal rd_modal;
extern const rd_processor rd_modal_processor;

enum { RD_MODAL_BANK, RD_MODAL_GAINS };

// Without memory these give NULL and false.
rd_modal *rd_modal_new(double sample_rate, int channels);
// Makes all its parts: a model comes with gains of its own.
bool rd_modal_prepare(rd_modal *self, const rd_bank_spec *spec, rd_parts *parts);
