// What the readers of a sample library give, for the command and the demo alike.

/**
 * Where a library lies. Paths have forward slashes.
 * @typedef {object} Files
 * @property {(path: string) => Promise<string | undefined>} find a file's true path, whatever the
 *   case of its letters
 * @property {(path: string) => Promise<Uint8Array>} read takes a true path
 */

/**
 * What a file's name says of its pitch, as a MIDI note.
 * @typedef {{ note: number, form: 'name' | 'letter' | 'number' | 'frequency' }} NamedPitch
 */

/**
 * One recording, and how it is to be played.
 * @typedef {object} Sample
 * @property {string} path
 * @property {string} name
 * @property {number} [note]
 * @property {number} [velocity]
 * @property {number} [release]
 * @property {number[]} [keys] the first and the last that its library plays it on
 * @property {NamedPitch} [named] where the note has yet to be checked against the sound
 * @property {number} [layer] by its name; the higher is meant to be the louder
 * @property {number} [gain]
 * @property {number} [cents] by which it is retuned
 * @property {number} [offset] its first frame
 * @property {number} [end] its last
 */

/** @typedef {{ samples: Sample[], notices: string[] }} SampleSet A notice is a sentence for the user. */

export {};
