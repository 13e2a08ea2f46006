// A modal model at the running rate, and the gains that strike it and pick it up.
// Modes are held in groups of four, the longest-lived first, so that silence grows from the end.
#pragma once

#include "dsp/blocks/block.h"
#include "dsp/blocks/complex4.h"
#include "dsp/blocks/excitation.h"

// 21 ms at 48 kHz: prompt, and too slow to click.
enum { RD_GLIDE_BLOCKS = 8 };
// Brightness in steps of a half, from -2 to 2.
enum { RD_TILT_STEPS = 9 };

// In nepers a sample. A mode this fast is a lone sample already.
#define RD_LARGEST_DAMPING 1e6F

// Of one output channel, a group each.
typedef struct {
  c32x4 *residues; // amplitude and phase
  f32x4 *pickups;
  c32x4 *gains;   // residue, pick-up and tilt together, as at the end of this block
  c32x4 *changes; // while gliding: the gains at the start of this block, less those at its end
} rd_model_output;

typedef struct {
  double sample_rate;
  int count, groups, channels;
  int *order;                        // each mode's place in the user's model
  double *turns;                     // cycles a sample
  f32x4 *dampings;                   // nepers a sample
  f32x4 *log_frequencies;            // the logarithm of frequency over `centre`
  f32x4 *energies;                   // shares of `energy`
  f32x4 *tilts;                      // from brightness
  f32x4 *strikes;                    // the input gains that were asked for
  f32x4 *inputs;                     // those that audio input has glided to so far
  double centre;                     // the mean frequency, by energy, in cycles a sample
  float energy;                      // of a strike: the squares of the residues, times t60
  float brightness;                  // that `tilts` were made for
  float tilted_peaks[RD_TILT_STEPS]; // of a strike; zeros until brightness first moves
  int glide;                         // blocks until the gains are those asked for
  bool is_gliding;                   // in this block
  // A longer decay slows no more of a mode's damping than this. Faster modes all slow by as much,
  // and so go on cancelling each other.
  float slowed_damping;
  bool is_recorded;    // as a zone of an instrument, with a recording's noise under it
  bool has_constant_q; // decays are transposed with the frequencies
  rd_excitation attack;
  double attack_speed; // at its own pitch
  rd_model_output outputs[RD_MAX_CHANNELS];
} rd_modal_model;

// Of four modes, to the digits of a float.
static inline f32x4 rd_model_turns(const rd_modal_model *model, int group) {
  const double *turns = model->turns + 4 * group;
  return (f32x4){(float)turns[0], (float)turns[1], (float)turns[2], (float)turns[3]};
}

// `order` has the indices of the modes by falling t60. Test the pool afterwards.
void rd_model_init(rd_modal_model *model, rd_pool *pool, const rd_modal_spec *spec,
                   const double *order, int channels, double sample_rate);

// Makes the log frequencies, the energies and the centre, from the poles and the residues.
void rd_model_weigh(rd_modal_model *model);

// Rows of `count` gains, in the order of the user's model. A NULL row is left as it is.
typedef struct {
  int count;
  const double *input, *outputs[RD_MAX_CHANNELS];
} rd_mode_gains;

void rd_model_set_gains(rd_modal_model *model, const rd_mode_gains *gains);

// Whether its gains move in the block that is about to begin, or is under way.
static inline bool rd_model_moves(const rd_modal_model *model) {
  return model->glide > 0 || model->is_gliding;
}

// One block's step towards the gains that were asked for; or, in silence, the whole way.
void rd_model_glide(rd_modal_model *model);
void rd_model_settle(rd_modal_model *model);
