// The recursive forms of a filter. They run in double precision, which poles near z = 1 need.
#pragma once

#include "common/simd.h"
#include "common/specs.h"
#include "dsp/blocks/block.h"
#include "dsp/blocks/pool.h"

// Two second-order sections, one in each lane, in transposed direct form II.
typedef struct {
  f64x2 b0, b1, b2, a1, a2;
} rd_section_pair;

// Sections are padded to a multiple of four, and each has two states.
typedef struct {
  int count, pair_count;
  rd_section_pair *pairs;
} rd_sections;

// Test the pool afterwards.
rd_sections rd_sections_new(rd_pool *pool, rd_sections_spec spec);
// In place.
void rd_run_cascade(const rd_sections *sections, double *states, double *signal, int frames);
// Adds to `output`.
void rd_run_bank(const rd_sections *sections, double *states, const double *input, double *output,
                 int frames);

// The rows of [A B; C D], each without the zeros that lead and trail its part of A or C.
typedef struct {
  int states, inputs, outputs;
  struct rd_span {
    int first, count;
  } * spans;
  int value_count;
  double *values;
  double *next; // scratch
} rd_state_space;

// Test the pool afterwards.
rd_state_space rd_state_space_new(rd_pool *pool, rd_state_space_spec spec);
// Signals are rows of RD_BLOCK. Adds to `outputs`.
void rd_run_state_space(const rd_state_space *system, double *states, const double *inputs,
                        double *outputs, int frames);
