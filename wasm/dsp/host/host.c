#include "dsp/host/host.h"

#include <string.h>

#include "common/simd.h"

// Input outside this range is no audio. Above it, a resonator would overflow or ring for minutes;
// below it lie the denormals, which wasm cannot flush.
#define LOUDEST_INPUT 1e12F
#define FAINTEST_INPUT 1e-20F

static _Alignas(16) rd_exchange exchange;

static unsigned scrubbed;

int rd_host_scrubbed(void) {
  return (int)scrubbed;
}

rd_exchange *rd_host_exchange(void) {
  return &exchange;
}

// Zeroes what is outside a range, and returns how many samples are left. NaN fails both
// comparisons.
static int clean(float *samples, int frames, float faintest, float loudest) {
  for (int n = frames; n % 4 != 0; n++) samples[n] = NAN;
  i32x4 left = 0;
  for (int n = 0; n < frames; n += 4) {
    f32x4 x = rd_load4(samples + n);
    i32x4 kept = (rd_abs4(x) > faintest) & (rd_abs4(x) < loudest);
    rd_store4(samples + n, (f32x4)((i32x4)x & kept) + 0); // which also leaves no -0
    left -= kept;
  }
  return (left.x + left.y) + (left.z + left.w);
}

// Brings the given channels to the wanted number. Returns whether they are silent.
static bool prepare_inputs(int frames, int given, int wanted) {
  bool heard = false;
  for (int channel = 0; channel < given; channel++)
    heard |= clean(exchange.inputs[channel], frames, FAINTEST_INPUT, LOUDEST_INPUT) > 0;
  if (wanted == 1 && given > 1) {
    for (int n = 0; n < frames; n++) {
      float sum = 0;
      for (int channel = 0; channel < given; channel++) sum += exchange.inputs[channel][n];
      exchange.inputs[0][n] = sum / (float)given;
    }
  }
  for (int channel = given; channel < wanted; channel++) {
    if (given == 1) {
      memcpy(exchange.inputs[channel], exchange.inputs[0], frames * sizeof(float));
    } else {
      memset(exchange.inputs[channel], 0, frames * sizeof(float));
    }
  }
  return !heard;
}

static void aim_slice(rd_slice *slice, int start, int controls, int varying) {
  for (int i = 0; i < slice->input_count; i++) slice->inputs[i] = exchange.inputs[i] + start;
  for (int i = 0; i < slice->output_count; i++) slice->outputs[i] = exchange.outputs[i] + start;
  for (int i = 0; i < controls; i++) {
    slice->control_strides[i] = (varying >> i) & 1;
    slice->controls[i] = exchange.controls[i] + start * slice->control_strides[i];
  }
}

static void take_event(rd_host *host) {
  rd_timed_event timed = rd_queue_pop(&host->queue);
  if (timed.role == RD_EVENT_CHANGE) {
    rd_host_change(host, &timed.event.parts);
  } else {
    host->processor->event(host->self, &timed.event, &host->slice);
  }
  rd_parts_let_go(&timed.event.parts);
}

// With no corner at either end.
static void fade_out(rd_host *host, int frames, int outputs) {
  for (int n = 0; n < frames; n++) {
    float x = (float)host->fade_left / (float)host->fade_frames;
    for (int i = 0; i < outputs; i++) exchange.outputs[i][n] *= x * x * (3 - 2 * x);
    host->fade_left -= host->fade_left > 0;
  }
}

void rd_host_render(rd_host *host, int frames, int inputs, int outputs, int controls, int varying) {
  const rd_processor *processor = host->processor;
  rd_slice *slice = &host->slice;
  slice->output_count = outputs;
  slice->input_count = host->input_count == RD_INPUTS_FOLLOW_OUTPUTS ? outputs : host->input_count;
  slice->input_is_silent = prepare_inputs(frames, inputs, slice->input_count);

  for (int start = 0; start < frames; start += slice->frames) {
    double now = exchange.now + start;
    aim_slice(slice, start, controls, varying);
    slice->offset = host->offset;
    slice->frames = rd_min(frames - start, RD_BLOCK - host->offset);
    for (bool must_begin = host->offset == 0 && processor->begin_block;;) {
      bool is_due = rd_queue_next_frame(&host->queue) <= now;
      if (is_due && (!must_begin || host->queue.heap[0].role == RD_EVENT_CHANGE)) {
        take_event(host);
      } else if (must_begin) {
        processor->begin_block(host->self, slice);
        must_begin = false;
      } else {
        break;
      }
    }
    double until_event = rd_queue_next_frame(&host->queue) - now;
    if (until_event < slice->frames) slice->frames = (int)until_event;
    processor->render(host->self, slice);
    host->offset = (host->offset + slice->frames) % RD_BLOCK;
  }
  // Gains that are each allowed can overflow together, and one NaN would silence the whole graph.
  for (int i = 0; i < outputs; i++) {
    scrubbed += frames - clean(exchange.outputs[i], frames, -1, INFINITY);
  }
  if (host->fade_frames > 0) fade_out(host, frames, outputs);
}
