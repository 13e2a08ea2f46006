// `fit --kind modal`: one strike, as a model for the modal bank.
import { loadDesigner } from 'ringdown';
import { readSample } from '../samples/audio.js';
import { frequencyOf } from '../samples/notes.js';
import { counted } from '../samples/words.js';
import { UsageError } from './arguments.js';
import { about } from './disk.js';

/** @import { Files, SampleSet } from '../samples/set.js' */

/**
 * @param {SampleSet} set
 * @param {Files} files
 * @param {{ maxModes?: number | 'auto', note?: number }} options
 */
export async function fitModal({ samples, notices }, files, { maxModes, note }) {
  if (samples.length > 1)
    throw new UsageError(`--kind modal is for one recording, and there are ${samples.length}`);
  const [sample] = samples;
  const { channels, sampleRate, warnings: ofFile = [] } = await readSample(files, sample);
  const design = await loadDesigner();
  const { model, errorDb, warnings } = about(sample.path, () =>
    design.fitModes(channels.length > 1 ? channels : channels[0], { sampleRate, maxModes }),
  );
  if (model.modes.length === 0)
    throw new Error(`${sample.path}: nothing in it stands out of its noise`);
  const ofSample = [...ofFile, ...warnings.map(({ message }) => message)];
  return {
    model: { ...model, ...(note !== undefined && { pitch: frequencyOf(note) }) },
    facts: { modes: model.modes.length, errorDb },
    rows: [
      [
        'Fitted',
        `${counted(model.modes.length, 'mode')}, with an error of ${errorDb.toFixed(1)} dB`,
      ],
    ],
    warnings: [...notices, ...ofSample.map((warning) => `${sample.name}: ${warning}`)],
  };
}
