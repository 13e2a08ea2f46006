#include "dsp/instrument/keys.h"

// The note that a key takes over from hides under the new attack; all sound goes off faster still.
// Neither is short enough to click.
#define REPEATED_T60 0.06
#define SOUND_OFF_T60 0.015
// Within this, a listener hears that a note is the same sound again.
#define REMEMBERED_SECONDS 2.5
// No hammer repeats as fast as this, so strikes that are closer are one.
#define SAME_STRIKE_SECONDS 0.005
// A note is not hidden by one that is 3 dB softer.
#define UNHIDDEN_LEVEL 1.41
// A pedal that moves by less is on its way, and its damper need not keep to the sample.
#define PROMPT_PEDAL_STEP 32

static double now_of(const rd_keys *keys) {
  return keys->voices.mix.now;
}

static float damper_of(const rd_keys *keys, double t60) {
  return (float)(RD_LN_1000 / (t60 * keys->voices.sample_rate));
}

float rd_key_lift(const rd_keys *keys, const rd_key *key, const rd_piano *piano) {
  return key->is_down || key->is_caught ? 1
                                        : rd_damper_lift(keys->pedals[key->part].sustain, piano);
}

static void move_damper(rd_keys *keys, rd_voice *voice, bool is_prompt) {
  rd_key_note *note = rd_note_of(keys, voice);
  const rd_key *key = note->key;
  float damper = rd_damper_share(rd_key_lift(keys, key, note->piano));
  if (damper > 0)
    damper *=
        damper_of(keys, rd_release_time(keys->release, note->release, key->number, note->piano));
  if (note->piano) damper *= key->damper_speed;
  if (damper < note->least_damper) damper = note->least_damper;
  // Only a piano's dampers rise again.
  if (!note->piano) note->least_damper = damper;
  // A pedal lets a bowed note ring on, but does not bow it.
  voice->is_bow_lifted |= !key->is_down;
  if (damper == note->damper) return;
  note->damper = damper;
  voice->source->kind->damp(&keys->voices, voice, damper, is_prompt);
}

// For good.
static void end_note(rd_keys *keys, rd_voice *voice, double t60) {
  rd_key_note *note = rd_note_of(keys, voice);
  note->least_damper = fmaxf(note->least_damper, damper_of(keys, t60));
  voice->is_bow_lifted = true;
  move_damper(keys, voice, true);
}

// Of one key, or else of every key of a part.
static void move_dampers(rd_keys *keys, const rd_key *key, int part, bool is_prompt) {
  RD_EACH_VOICE (voice, &keys->voices) {
    const rd_key *own = rd_note_of(keys, voice)->key;
    if (own && (key ? own == key : own->part == part)) move_damper(keys, voice, is_prompt);
  }
}

// Keys that are up are kept, to be bent and cut short, until their places are needed.
static rd_key *place_for_key(rd_keys *keys) {
  if (keys->count < RD_KEPT_KEYS) return &keys->kept[keys->count++];
  rd_key *chosen = keys->kept;
  RD_EACH_KEY (key, keys) {
    bool is_held = rd_key_lift(keys, key, NULL) > 0;
    if (is_held != (rd_key_lift(keys, chosen, NULL) > 0) ? !is_held : key->start < chosen->start)
      chosen = key;
  }
  RD_EACH_VOICE (voice, &keys->voices) {
    if (rd_note_of(keys, voice)->key != chosen) continue;
    end_note(keys, voice, REPEATED_T60);
    rd_note_of(keys, voice)->key = NULL;
    voice->note = NULL;
  }
  *chosen = (rd_key){0};
  return chosen;
}

// Of the notes that a key still has, the one that would be heard under `press`; or else NULL.
static rd_voice *loudest_ringing(rd_keys *keys, const rd_key *key, const rd_key_press *press) {
  rd_voice *loudest = NULL;
  RD_EACH_VOICE (voice, &keys->voices) {
    const rd_key_note *note = rd_note_of(keys, voice);
    if (note->key != key || note->least_damper > 0 || voice->is_stolen) continue;
    if (voice->source != &press->program->source || voice->is_bowed ||
        press->request.touch.is_bowed)
      continue;
    if (!loudest || rd_voice_level(voice) > rd_voice_level(loudest)) loudest = voice;
  }
  return loudest;
}

// A piano's string rings on under a new strike, and so does any note that is louder than the new
// one. The rest give way. Returns the share of its level that the new note has to bring.
static double make_way(rd_keys *keys, const rd_key *key, const rd_key_press *press) {
  double strength = press->request.touch.velocity * press->request.touch.velocity;
  double now = now_of(keys), just_now = now - SAME_STRIKE_SECONDS * keys->voices.sample_rate,
         struck = 0;
  rd_voice *kept = loudest_ringing(keys, key, press);
  RD_EACH_VOICE (voice, &keys->voices) {
    const rd_key_note *note = rd_note_of(keys, voice);
    if (note->key != key) continue;
    bool is_same_strike = kept && voice->start > just_now && note->least_damper == 0;
    if (is_same_strike && (voice->start < now || voice->strength >= strength)) {
      struck = fmax(struck, voice->strength);
    } else if (voice->start == now) {
      rd_voices_cut(&keys->voices, voice);
    } else if (voice != kept ||
               (!note->piano && rd_voice_level(voice) < UNHIDDEN_LEVEL * strength)) {
      end_note(keys, voice, REPEATED_T60);
    }
  }
  return strength > struck ? 1 - struck / strength : 0;
}

void rd_keys_press(rd_keys *keys, rd_key_press *press) {
  double now = now_of(keys);
  rd_key *key = NULL;
  RD_EACH_KEY (each, keys) {
    if (each->channel == press->key.channel && each->number == press->key.number) key = each;
  }
  if (!key || now - key->start >= REMEMBERED_SECONDS * keys->voices.sample_rate)
    press->request.variation = 0;
  if (!key) key = place_for_key(keys);
  press->request.share = make_way(keys, key, press);
  rd_key last = *key;
  *key = press->key;
  key->start = now;
  key->end = now + press->frames;
  key->is_down = true;
  key->is_caught = last.is_caught;
  key->follows_held_key =
      last.is_down && last.end == INFINITY && (last.start < now || last.follows_held_key);
  key->open_notes = last.open_notes + (press->frames == INFINITY);
  key->damper_speed = 1;
  keys->next_end = fmin(keys->next_end, key->end);
  move_dampers(keys, key, 0, true);

  rd_pedals *pedals = &keys->pedals[key->part];
  pedals->plays_piano = press->program->piano != NULL;
  press->request.note = &key->expression;
  press->request.soft_pedal = (float)pedals->soft / 127;
  rd_key_note note = {.key = key, .piano = press->program->piano};
  rd_voice *voice = press->request.share > 0 ? rd_program_play(press->program, &keys->voices,
                                                               &press->request, &note.release)
                                             : NULL;
  if (voice) *rd_note_of(keys, voice) = note;
}

static void lift(rd_keys *keys, rd_key *key, double velocity) {
  if (!key->is_down) return;
  key->is_down = false;
  key->damper_speed = velocity > 0 ? rd_damper_speed(velocity) : 1;
  move_dampers(keys, key, 0, true);
}

bool rd_keys_lift(rd_keys *keys, int channel, double number, double velocity) {
  bool has_note = false;
  RD_EACH_KEY (key, keys) {
    if (number == RD_EVERY_KEY) {
      if (key->channel == channel || key->part == channel) lift(keys, key, velocity);
    } else if (key->channel == channel && key->number == number) {
      has_note = key->is_down || key->open_notes > 0;
      key->open_notes -= key->open_notes > 0;
      // Where one note ends on the frame that the next begins, the end may have been asked for
      // last.
      if (!key->follows_held_key || key->start < now_of(keys)) lift(keys, key, velocity);
      key->follows_held_key = false;
    }
  }
  return has_note;
}

void rd_keys_sustain(rd_keys *keys, int part, int value) {
  int step = value - keys->pedals[part].sustain;
  keys->pedals[part].sustain = value;
  bool is_prompt =
      step * step >= PROMPT_PEDAL_STEP * PROMPT_PEDAL_STEP || !keys->pedals[part].plays_piano;
  move_dampers(keys, NULL, part, is_prompt);
}

void rd_keys_sostenuto(rd_keys *keys, int part, bool is_down) {
  if (keys->pedals[part].is_sostenuto == is_down) return;
  keys->pedals[part].is_sostenuto = is_down;
  RD_EACH_KEY (key, keys) {
    if (key->part == part) key->is_caught = is_down && key->is_down;
  }
  move_dampers(keys, NULL, part, true);
}

void rd_keys_stop(rd_keys *keys, int channel, bool at_once) {
  if (at_once) {
    keys->silenced_parts |= 1U << channel;
  } else {
    keys->pedals[channel].sustain = 0;
    keys->pedals[channel].is_sostenuto = false;
  }
  RD_EACH_KEY (key, keys) {
    if (key->channel == channel || key->part == channel) key->is_down = key->is_caught = false;
  }
  RD_EACH_VOICE (voice, &keys->voices) {
    const rd_key_note *note = rd_note_of(keys, voice);
    const rd_key *key = note->key;
    if (!key || (key->channel != channel && key->part != channel)) continue;
    end_note(keys, voice,
             at_once ? SOUND_OFF_T60
                     : rd_stopping_time(keys->release, note->release, key->number, note->piano));
  }
}

void rd_keys_forget_open_notes(rd_keys *keys) {
  RD_EACH_KEY (key, keys) key->open_notes = 0;
}

double rd_keys_keep_time(rd_keys *keys) {
  double now = now_of(keys);
  if (keys->next_end > now) return keys->next_end - now;
  keys->next_end = INFINITY;
  RD_EACH_KEY (key, keys) {
    if (key->end <= now) lift(keys, key, 0);
    if (key->is_down && key->end < keys->next_end) keys->next_end = key->end;
  }
  return keys->next_end - now;
}
