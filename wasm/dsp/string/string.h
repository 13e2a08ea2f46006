// The string processor: voices, four to a set of lanes, and then the body's resonators.
#pragma once

#include "dsp/host/processor.h"
#include "dsp/string/ensemble.h"

typedef enum { RD_STRING_PLUCK, RD_STRING_DAMP, RD_STRING_BEND } rd_string_event_type;

typedef struct {
  rd_string_event_type type;
  double note; // the number of a pluck, or RD_EVERY_VOICE
  union {
    rd_pluck pluck;
    struct {
      double t60;
    } damp;
    struct {
      double semitones, seconds;
    } bend;
  };
} rd_string_event;
RD_CHECK_EVENT_SIZE(rd_string_event);

typedef struct {
  double sample_rate;
  int voices, channels;
  int polarizations; // 1 or 2
  struct {
    double cents, decay, share; // against the first; all 0 where there is no second
  } second;
} rd_strings_setup;

typedef struct rd_strings rd_strings;
extern const rd_processor rd_strings_processor;

enum { RD_STRING_MODEL, RD_STRING_BODY };

// Without memory these give NULL and false. To leave the model or the body as it is, give NULL.
rd_strings *rd_strings_new(const rd_strings_setup *setup);
bool rd_strings_prepare(const rd_strings *self, const rd_string_spec *model,
                        const rd_body_spec *body, rd_parts *parts);
