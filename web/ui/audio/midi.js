const NOTE_OFF = 0x80;
const NOTE_ON = 0x90;
const CONTROL = 0xb0;
const BEND = 0xe0;
const SUSTAIN_PEDAL = 64;
const ALL_NOTES_OFF = 123;
const BEND_CENTRE = 8192;
const BEND_SEMITONES = 2;

/**
 * @typedef {object} Keys
 * @property {(holder: string, note: number, velocity: number) => void} press
 * @property {(holder: string) => void} lift
 * @property {(on: boolean) => void} sustain
 * @property {(semitones: number) => void} bend
 * @property {() => void} releaseAll
 */

/**
 * Plays a keyboard from every MIDI input, also those plugged in later.
 * @param {Keys} keyboard
 * @returns {Promise<() => void>} stops listening
 */
export async function listenToMidi(keyboard) {
  if (!navigator.requestMIDIAccess) throw new Error('This browser has no Web MIDI.');
  const access = await navigator.requestMIDIAccess().catch((cause) => {
    throw new Error('The browser did not allow MIDI.', { cause });
  });

  /** @param {MIDIMessageEvent} event */
  function receive({ data }) {
    const [status = 0, first, second] = data ?? [];
    const type = status & 0xf0;
    const holder = `midi ${status & 0x0f} ${first}`;
    // A square follows the ear better than a straight line.
    if (type === NOTE_ON && second > 0) keyboard.press(holder, first, (second / 127) ** 2);
    else if (type === NOTE_ON || type === NOTE_OFF) keyboard.lift(holder);
    else if (type === CONTROL && first === SUSTAIN_PEDAL) keyboard.sustain(second >= 64);
    else if (type === CONTROL && first === ALL_NOTES_OFF) keyboard.releaseAll();
    else if (type === BEND)
      keyboard.bend(BEND_SEMITONES * ((128 * second + first) / BEND_CENTRE - 1));
  }

  const listening = new AbortController();
  const { signal } = listening;
  function subscribe() {
    for (const input of access.inputs.values()) {
      input.addEventListener('midimessage', receive, { signal });
      // A port that another program holds stays silent.
      input.open().catch(() => {});
    }
  }
  access.addEventListener('statechange', subscribe, { signal });
  subscribe();
  return () => listening.abort();
}
