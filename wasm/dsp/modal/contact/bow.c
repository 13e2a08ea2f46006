#include "dsp/modal/contact/bow.h"

// The speed follows with this time constant, and the force six times as fast. A string that is
// gripped first and then drawn finds its Helmholtz motion soonest.
#define GLIDE_SECONDS 0.03
#define FORCE_PACE 6
// Of the grip, what is left at any sliding speed.
#define SLIDING_SHARE 0.23F
// The sliding speed that halves the rest, over the bow's.
#define KNEE 0.3F
// At full force. A lone mode needs a grip in proportion to its damping, with some more to speak in
// good time, but less on a low note, which it would pull flat. Helmholtz motion needs a grip near
// the most from which the string can still tear loose.
#define GRIP_A_DAMPING 60
#define SPEAKING_NEPERS_A_SECOND 4
#define MOST_NEPERS_A_RADIAN 0.004F
#define GRIP_A_RADIAN 7.8F
// Friction acts on the velocity this far through its own impulse. At a half no energy is lost, and
// a stuck bow chatters at the Nyquist frequency; much later, it creeps and never slips.
#define LATENESS 0.515F
// 60 dB down.
#define LIFTED 1e-3F

bool rd_bow_begin_block(rd_bow *bow, const rd_mode_states *set, rd_stroke factors, double age) {
  const rd_modal_model *model = set->model;
  int mode = bow->tone.mode;
  float damping = ((const float *)&set->poles[mode / 4].damping)[mode % 4];
  float radians = (float)(RD_TWO_PI * fmin(model->turns[mode] * set->tuning.ratio, 0.5));
  float growth =
      fminf(SPEAKING_NEPERS_A_SECOND / (float)model->sample_rate, MOST_NEPERS_A_RADIAN * radians);
  float needed =
      fmaxf(GRIP_A_DAMPING * (damping + growth), GRIP_A_RADIAN * radians * bow->tone.stringiness);

  // As a player does, it leans harder on a faster bow. One at rest still grips, and stops the tone.
  bow->wanted_speed = bow->stroke.speed * factors.speed;
  float lean = 0.1F + 0.8F * bow->wanted_speed;
  bow->knee = KNEE * lean;
  bow->pace = (float)(1 / (GLIDE_SECONDS * model->sample_rate));
  bool is_down = age < bow->end;
  bow->wanted_grip = is_down ? needed * lean * bow->stroke.force * factors.force : 0;
  if (!is_down) bow->closeness *= (float)rd_exp(-FORCE_PACE * RD_BLOCK * bow->pace);
  return bow->closeness > LIFTED;
}

float rd_bow_push(rd_bow *bow, float velocity, float mobility) {
  // The small term keeps a glide to 0 out of the denormals.
  bow->speed += bow->pace * (bow->wanted_speed + 1e-20F - bow->speed);
  bow->grip += FORCE_PACE * bow->pace * (bow->wanted_grip + 1e-20F - bow->grip);
  float yield = LATENESS * mobility, lag = fabsf(bow->speed - velocity);
  float reach = yield * bow->grip; // the most lag that sticking can take up
  float fall = (1 - SLIDING_SHARE) * bow->knee;
  // sliding + reach * (SLIDING_SHARE + fall / (knee + sliding)) = lag
  float half = (lag - SLIDING_SHARE * reach + bow->knee) / 2, square = half * half - reach * fall;
  float past_knee = square > 0 ? half + sqrtf(square) : 0;
  bow->slips = past_knee > bow->knee && (bow->slips || lag > reach);
  float impulse = bow->slips ? bow->grip * (SLIDING_SHARE + fall / past_knee) : lag / yield;
  return copysignf(impulse, bow->speed - velocity);
}
