#include "dsp/instrument/instrument.h"

#include <string.h>

#include "dsp/instrument/controllers.h"
#include "dsp/instrument/system_exclusive.h"

rd_instrument *rd_instrument_new(const rd_instrument_setup *setup) {
  rd_pool pool = {0};
  rd_instrument *self = RD_TAKE(&pool, rd_instrument, 1);
  if (!self) return NULL;
  rd_keys *keys = &self->channels.keys;
  rd_voices_init(&keys->voices, &pool, setup->voices, setup->channels, setup->sample_rate);
  if (pool.failed) {
    rd_pool_free(pool);
    return NULL;
  }
  self->pool = pool;
  self->is_tempered = setup->is_tempered;
  self->variation = setup->variation;
  keys->release = setup->release;
  memcpy(self->channels.first_tuning, setup->tuning, sizeof self->channels.first_tuning);
  rd_channels_reset(&self->channels);
  keys->silenced_parts = 0;
  return self;
}

static void destroy(void *context) {
  rd_instrument *self = context;
  rd_voices_free(&self->channels.keys.voices);
  rd_let_go(self->sympathy.piano);
  rd_let_go(self->loaded);
  rd_pool_free(self->pool);
}

static rd_program *program_of(const rd_parts *parts, int channel) {
  rd_program *program = parts->of[channel] ? parts->of[channel]->data : NULL;
  if (program && program->takes_gains)
    rd_gains_use(&program->gains, program->source.own_model, parts->of + RD_INSTRUMENT_GAINS);
  return program;
}

// Notes bring their own parts, so all that is left is to move the pick-ups of what rings.
static void change(void *context, const rd_parts *parts) {
  (void)context;
  for (int channel = 0; channel < RD_MIDI_CHANNELS; channel++) program_of(parts, channel);
}

static void cancel(void *context) {
  rd_keys_forget_open_notes(&((rd_instrument *)context)->channels.keys);
}

static void begin_block(void *context, const rd_slice *slice) {
  rd_instrument *self = context;
  rd_voices *voices = &self->channels.keys.voices;
  float level = rd_control(slice, RD_INSTRUMENT_LEVEL, 0);
  self->level_before = voices->mix.now > 0 ? self->level : level;
  self->level = level;
  self->resonance = rd_control(slice, RD_INSTRUMENT_RESONANCE, 0);
  for (int i = 0; i < RD_STRING_CONTROLS; i++) voices->controls.shared[i] = rd_control(slice, i, 0);
  voices->controls.bowing = (rd_stroke){.speed = rd_control(slice, RD_INSTRUMENT_BOW_VELOCITY, 0),
                                        .force = rd_control(slice, RD_INSTRUMENT_BOW_FORCE, 0)};
  rd_sympathy_begin_block(&self->sympathy, &self->channels, self->resonance, self->is_tempered);
  rd_voices_begin_block(voices);
}

static bool is_called_off(rd_instrument *self, const rd_instrument_event *on) {
  for (rd_instrument_event *off = self->early_offs; off < self->early_offs + RD_KEPT_EARLY_OFFS;
       off++) {
    bool is_same_key = off->number == on->number &&
                       (off->channel == on->channel || off->channel == RD_EVERY_CHANNEL);
    if (is_same_key && off->order >= on->order) {
      off->order = 0;
      return true;
    }
  }
  return false;
}

static void press(rd_instrument *self, const rd_instrument_event *event, const rd_parts *parts) {
  if (is_called_off(self, event)) return;
  rd_key_press press = {.key = {.number = event->number, .channel = event->channel},
                        .frames = event->frames,
                        .request = {.touch = event->touch,
                                    .is_tempered = self->is_tempered,
                                    .variation = self->variation,
                                    .seed = (uint32_t)event->order}};
  rd_channel_shape_press(&self->channels, &press);
  press.program = program_of(parts, press.key.part);
  if (!press.program) return;
  rd_keys_press(&self->channels.keys, &press);
  rd_sympathy_hear_strike(&self->sympathy, parts->of[press.key.part], press.key.part);
}

// Returns false for a note off that has no note.
static bool act(rd_instrument *self, int index, const rd_instrument_event *event,
                const rd_parts *parts) {
  rd_midi_channels *channels = &self->channels;
  rd_midi_channel *channel = &channels->of[index];
  const rd_long_message *message =
      parts->of[RD_MESSAGE_PART] ? parts->of[RD_MESSAGE_PART]->data : NULL;
  switch (event->type) {
  case RD_NOTE_ON: press(self, event, parts); break;
  case RD_NOTE_OFF: return rd_keys_lift(&channels->keys, index, event->number, event->value);
  case RD_CONTROLLER:
    rd_change_controller(channels, index, (int)event->number, (int)event->value);
    break;
  case RD_PRESSURE:
    rd_channel_set_pressure(channels, index, event->number, (float)event->value);
    break;
  case RD_WHEEL:
  case RD_BEND:
    // An MPE member has its master's bend already.
    if (event->channel == RD_EVERY_CHANNEL && channel->part != index) break;
    *(event->type == RD_WHEEL ? &channel->wheel : &channel->bend) = event->value;
    rd_channel_refresh(channels, index);
    break;
  case RD_RELEASE_ALL: rd_keys_stop(&channels->keys, index, false); break;
  case RD_SYSTEM_EXCLUSIVE:
    if (message) rd_take_system_exclusive(channels, message->bytes, message->count);
    break;
  case RD_SYSTEM_RESET: rd_channels_reset(channels); break;
  case RD_IGNORED: break;
  }
  return true;
}

static void take_event(void *context, const rd_event *queued, const rd_slice *slice) {
  (void)slice;
  rd_instrument *self = context;
  rd_instrument_event event;
  memcpy(&event, queued, sizeof event);
  // A note that ends on this frame does so before a pedal can catch it.
  rd_keys_keep_time(&self->channels.keys);
  bool has_acted = false;
  for (int channel = 0; channel < RD_MIDI_CHANNELS; channel++) {
    if (event.channel == channel || event.channel == RD_EVERY_CHANNEL) {
      has_acted |= act(self, channel, &event, &queued->parts);
    }
  }
  if (has_acted) return;
  self->early_offs[self->next_early_off] = event;
  self->next_early_off = (self->next_early_off + 1) % RD_KEPT_EARLY_OFFS;
}

static void apply_level(const rd_instrument *self, const rd_slice *slice) {
  if (self->level == 1 && self->level_before == 1) return;
  float step = (self->level - self->level_before) / RD_BLOCK;
  for (int channel = 0; channel < slice->output_count; channel++) {
    for (int n = 0; n < slice->frames; n++) {
      slice->outputs[channel][n] *= self->level_before + step * (float)(slice->offset + n + 1);
    }
  }
}

static void render(void *context, const rd_slice *slice) {
  rd_instrument *self = context;
  rd_keys *keys = &self->channels.keys;
  for (int done = 0, frames; done < slice->frames; done += frames) {
    float *outputs[RD_MAX_CHANNELS];
    for (int channel = 0; channel < slice->output_count; channel++)
      outputs[channel] = slice->outputs[channel] + done;
    frames = (int)rd_clamp(rd_keys_keep_time(keys), 1, slice->frames - done);
    int offset = keys->voices.mix.offset;
    rd_voices_render(&keys->voices, outputs, frames);
    rd_sympathy_render(&self->sympathy, &self->channels, self->resonance, outputs, offset, frames);
  }
  apply_level(self, slice);
}

const rd_processor rd_instrument_processor = {.begin_block = begin_block,
                                              .event = take_event,
                                              .render = render,
                                              .change = change,
                                              .cancel = cancel,
                                              .destroy = destroy};
