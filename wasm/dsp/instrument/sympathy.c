#include "dsp/instrument/sympathy.h"

// A string whose own note is within 20 dB of the loudest is left to that note, or it would drive
// itself.
#define OWN_NOTE_SHARE 0.1
// The mix has a channel's gain in it, which is taken out of the drive down to here.
#define FAINTEST_GAIN 0.05F

void rd_sympathy_hear_strike(rd_sympathy *sympathy, rd_prepared *program, int part) {
  const rd_piano *piano = ((const rd_program *)program->data)->piano;
  if (!piano || piano->resonance == 0) return;
  rd_hold(program);
  rd_let_go(sympathy->piano);
  sympathy->piano = program;
  sympathy->part = part;
}

static int key_of(const rd_key *key) {
  return (int)(key->number + 0.5);
}

static void find_lifts(rd_keys *keys, const rd_piano *piano, float lifts[RD_KEYS]) {
  int pedal = 0;
  for (int part = 0; part < RD_MIDI_CHANNELS; part++) {
    if (keys->pedals[part].plays_piano) pedal = rd_max(pedal, keys->pedals[part].sustain);
  }
  float pedalled = rd_damper_lift(pedal, piano);
  for (int key = 0; key < RD_KEYS; key++) lifts[key] = pedalled;
  RD_EACH_KEY (key, keys) {
    if ((key->is_down || key->is_caught) && keys->pedals[key->part].plays_piano)
      lifts[key_of(key)] = 1;
  }
}

// Returns the loudest.
static double find_levels(rd_keys *keys, float levels[RD_KEYS]) {
  double loudest = 0;
  RD_EACH_VOICE (voice, &keys->voices) {
    const rd_key_note *note = rd_note_of(keys, voice);
    if (!note->key || !note->piano) continue;
    double level = rd_voice_level(voice);
    levels[key_of(note->key)] += (float)level;
    if (level > loudest) loudest = level;
  }
  return loudest;
}

void rd_sympathy_begin_block(rd_sympathy *sympathy, rd_midi_channels *channels, float amount,
                             bool is_tempered) {
  rd_keys *keys = &channels->keys;
  const rd_voices *voices = &keys->voices;
  if (!sympathy->piano || voices->mix.offset > 0) return;
  if (voices->used == 0 && !sympathy->resonance.sounds) {
    rd_let_go(sympathy->piano);
    sympathy->piano = NULL;
    return;
  }
  const rd_program *program = sympathy->piano->data;
  const rd_string_partials *partials = ((const rd_shared_model *)program->shared->data)->partials;
  const rd_channel_expression *follows = &channels->of[sympathy->part].follows;
  const float *controls = voices->controls.shared;
  float lifts[RD_KEYS], levels[RD_KEYS] = {0};
  find_lifts(keys, program->piano, lifts);
  double loudest = amount > 0 ? find_levels(keys, levels) : 0;
  float gain = follows->expression * (follows->gains[0] + follows->gains[1]) / 2;
  float drive = program->piano->resonance / fmaxf(gain, FAINTEST_GAIN);

  rd_resonating_string strings[RD_KEYS] = {0};
  for (int key = 0; key < RD_KEYS; key++) {
    const rd_zone *zone = partials->zones[key];
    bool is_driven = zone && lifts[key] > 0 && levels[key] < OWN_NOTE_SHARE * loudest;
    if (!is_driven && !sympathy->resonance.rings[key]) continue;
    double own_pitch = zone ? zone->note + (is_tempered ? zone->cents / 100 : 0) : key;
    // The top strings are part of every recording, so here they too follow the pedal.
    double t60 = rd_stopping_time(keys->release, zone ? zone->release : RD_NATURAL_RELEASE, key,
                                  program->piano);
    strings[key] = (rd_resonating_string){
        .drive = is_driven ? drive * lifts[key] : 0,
        .semitones = rd_channel_pitch_of(channels, sympathy->part, key) - own_pitch +
                     follows->semitones + controls[RD_STRING_TUNING],
        .damper = rd_damper_share(lifts[key]) * (float)(RD_LN_1000 / (t60 * voices->sample_rate))};
  }
  rd_resonance_begin_hop(&sympathy->resonance, &voices->mix, &partials->modes, strings,
                         controls[RD_STRING_DECAY]);
}

void rd_sympathy_render(rd_sympathy *sympathy, rd_midi_channels *channels, float amount,
                        float *const *outputs, int offset, int frames) {
  const rd_channel_expression *follows = &channels->of[sympathy->part].follows;
  if (channels->keys.silenced_parts >> sympathy->part & 1)
    rd_resonance_silence(&sympathy->resonance, offset);
  channels->keys.silenced_parts = 0;
  float gain = amount * follows->expression;
  float gains[RD_SIDES] = {gain * follows->gains[0], gain * follows->gains[1]};
  rd_resonance_render(&sympathy->resonance, gains, outputs, channels->keys.voices.mix.channels,
                      offset, frames);
}
