import { packModel } from 'ringdown';
import { channelsFor, perform } from '../../samples/perform.js';
import { isSong, readSong } from '../../samples/song.js';
import { counted, sizeInWords } from '../../samples/words.js';
import { renderer } from '../../ui/audio/modules.js';
import { Player } from '../../ui/audio/player.js';
import { controlsOf, livePlot, MODAL_RANGES } from '../../ui/panels/instrument.js';
import { layout, nameOf, packedSizes } from '../../ui/panels/panel.js';
import { button, filesButton, sliders } from '../../ui/widgets/controls.js';
import { box, group, h, hint } from '../../ui/widgets/dom.js';
import { clamp } from '../../ui/widgets/units.js';
import { chosenFiles } from '../shell/dropped.js';
import { card, packagedPresets } from '../shell/view.js';
import { fitLibrary, origins, refit } from './fitting.js';
import { createKeyMap } from './key-map.js';
import { isLibrary } from './library.js';
import { createListener } from './listening.js';
import { createNoteCard } from './note-card.js';
import { PIECE_MIDDLE, PIECE_NAME, pieceMovedBy } from './piece.js';
import { Sequencer } from './sequencer.js';

/** @import { InstrumentModel, Zone } from 'ringdown' */
/** @import { Song } from '../../samples/song.js' */
/** @import { Controls } from '../../ui/audio/player.js' */
/** @import { Document } from '../../ui/panels/panel.js' */
/** @import { Dropped } from '../shell/dropped.js' */
/** @import { View, ViewHost, ViewType } from '../shell/view.js' */
/** @import { Draft } from './fitting.js' */

/** @typedef {{ name: string, model: InstrumentModel & Document, controls: Controls, remarks: string[] }} State */

const DOUBTS = ['WRONG_NOTE', 'TOO_FEW_MODES'];
const LONGEST_RENDER_SECONDS = 600;

/** @type {(model: Document, remarks?: string[]) => State} */
const stateOf = (model, remarks = []) => ({
  name: nameOf(model, 'Instrument'),
  model: /** @type {InstrumentModel} */ (model),
  controls: controlsOf(model),
  remarks,
});

/** @param {Zone[]} zones The piece, in the octave where they lie. */
function pieceFor(zones) {
  const middle = zones.reduce((sum, { note }) => sum + note, 0) / zones.length;
  return pieceMovedBy(12 * clamp(Math.trunc((middle - PIECE_MIDDLE) / 12), -3, 2));
}

/** @type {(host: ViewHost) => Promise<View>} */
async function create(host) {
  const { output, report } = host;
  const player = new Player(output, report);
  const listener = createListener(output);
  /** @type {State} */
  let state;
  /** @type {Draft | undefined} Stands in for the state while a library is fitted. */
  let draft;
  /** @type {Zone | undefined} */
  let chosen;
  /** @type {Song | undefined} In place of the piece. */
  let song;

  const zonesShown = () => draft?.zones ?? state.model.zones;

  /** @param {Zone | undefined} zone */
  function choose(zone) {
    chosen = zone;
    keyMap.mark(zone);
    noteCard.element.hidden = !zone;
    if (zone) noteCard.show(zone, origins.get(zone), !draft);
  }

  function showZones() {
    const zones = zonesShown();
    const isDoubtful = (/** @type {Zone} */ zone) =>
      origins.get(zone)?.report?.warnings.some(({ code }) => DOUBTS.includes(code));
    const waiting = (draft?.waiting ?? []).flatMap(({ note, velocity = 1 }) =>
      note === undefined ? [] : [{ note, velocity }],
    );
    keyMap.show([
      ...zones.map((zone) => ({ ...zone, zone, isDoubtful: isDoubtful(zone) })),
      ...waiting,
    ]);
    choose(chosen && zones.includes(chosen) ? chosen : zones[zones.length >> 1]);
    mapTitle.textContent = `${draft?.name ?? state.name}: ${counted(zones.length, 'recording')}`;
    sizes.hidden = Boolean(draft);
    if (zones.length === 0) return;
    player.load({ kind: 'instrument', zones });
    if (sequencer.song) sequencer.player.load({ kind: 'instrument', zones });
  }

  /** @param {State} next */
  function show(next) {
    const { model, controls, remarks } = next;
    const isNew = model !== state?.model;
    if (isNew) size.textContent = sizeInWords(packedSizes.get(model) ?? packModel(model).length);
    state = next;
    if (isNew) showZones();
    recordedRow.hidden = !(model.recordedBytes > 0);
    recordedSize.textContent = sizeInWords(Number(model.recordedBytes) || 0);
    origin.textContent = [`${model.credit ?? ''}`, ...remarks].join(' ').trim();
    for (const each of [player, sequencer.player]) each.setControls(controls);
    knobs.set(controls);
  }

  /** @param {Dropped} dropped */
  async function openMany(dropped) {
    sequencer.stop();
    try {
      const { model, remarks } = await host.run('Reading the files', (task) =>
        fitLibrary(dropped, task, (next) => {
          draft = next;
          showZones();
        }),
      );
      draft = undefined;
      show(stateOf(model, remarks));
    } catch (error) {
      draft = undefined;
      showZones();
      throw error;
    }
  }

  /** @param {{ note?: number, cents?: number }} change */
  async function correct(change) {
    const old = chosen;
    if (!old) return;
    const zone = await host
      .run('Fitting the note again', (task) => refit(old, change, task))
      .finally(() => choose(chosen));
    const zones = state.model.zones.map((each) => (each === old ? zone : each));
    zones.sort((a, b) => a.note - b.note || a.velocity - b.velocity);
    chosen = zone;
    show({ ...state, model: { ...state.model, zones } });
    hear('model');
  }

  /** @param {'recording' | 'model'} which */
  function hear(which) {
    const from = chosen && origins.get(chosen);
    player.hush();
    if (chosen && from) listener.hear(chosen, from, which).catch(report);
    else if (chosen) player.play({ note: chosen.note, velocity: chosen.velocity });
  }

  function playSong() {
    const zones = zonesShown();
    if (zones.length === 0) return;
    sequencer.player.load({ kind: 'instrument', zones });
    sequencer.play(song ?? pieceFor(zones)).catch(report);
    playButton.textContent = 'Stop';
  }

  const keyMap = createKeyMap((zone) => {
    choose(zone);
    hear('model');
  });
  const sequencer = new Sequencer(host, {
    onNote: keyMap.flash,
    onEnd: () => playButton.replaceChildren('Play'),
  });
  const noteCard = createNoteCard({ hear, correct: (change) => host.act(() => correct(change)) });
  const playButton = button(
    'Play',
    () => (sequencer.song ? sequencer.stop() : playSong()),
    'primary',
  );
  const songName = hint(`${PIECE_NAME}. Drop a MIDI file to play that.`);
  const [size, recordedSize, origin] = [h('b'), h('b'), hint()];
  const recordedRow = h('p', { class: 'figure' }, 'Its recordings', recordedSize);
  const sizes = group(
    'Size',
    h('p', { class: 'figure' }, 'This instrument', size),
    recordedRow,
    origin,
  );
  const { decay, brightness } = MODAL_RANGES;
  const knobs = sliders({ decay, brightness }, (change) => {
    show({ ...state, controls: { ...state.controls, ...change } });
    host.onChange();
  });
  const openChosen = (/** @type {File[]} */ files) => host.openMany(chosenFiles(files));
  const inputs = box(
    'row',
    filesButton('Choose folder…', openChosen, { webkitdirectory: true }),
    filesButton('Files…', openChosen, { multiple: true }),
  );
  const invitation = hint('Drop a folder of samples, several files, or an SFZ with its samples.');
  const rail = box(
    'rail',
    group('Listen', playButton, songName),
    sizes,
    group('Your samples', box('dropzone', invitation, inputs)),
    group('Playing', knobs.element),
  );
  const mapCard = card('', keyMap.element);
  const [mapTitle] = mapCard.children;
  const lower = box('pair', livePlot(output, 'Spectrum').element, noteCard.element);

  return {
    element: layout(box('stage', mapCard, lower), rail),
    player,
    load: (document) => show(stateOf(document)),
    save: () => ({ ...state.model, name: state.name, controls: state.controls }),
    openMany,
    async open({ file, bytes, name }) {
      if (!isSong(new Uint8Array(bytes))) return openMany(chosenFiles([file]));
      song = readSong(new Uint8Array(bytes));
      songName.textContent = [`${name}: ${counted(song.notes, 'note')}.`, ...song.notices].join(
        ' ',
      );
      playSong();
    },
    async render() {
      const { model, controls } = state;
      const { messages, seconds } = song ?? pieceFor(model.zones);
      if (seconds > LONGEST_RENDER_SECONDS)
        throw new Error('The song is too long to render here. The command “ringdown render” can.');
      const { sampleRate } = output.context;
      const { decay, brightness } = controls;
      const channels = channelsFor(model, messages);
      const dsp = await renderer();
      const keys = dsp.createInstrument({ sampleRate, model, channels, decay, brightness });
      return perform(keys, { channels, messages, seconds });
    },
    state: () => state,
    restore: show,
    leave() {
      sequencer.stop();
      listener.stop();
    },
  };
}

/** @type {ViewType} */
export const instruments = {
  tab: 'Instruments',
  title: 'A whole sample library, made tiny.',
  lede: 'Each recording becomes a few hundred decaying modes.',
  tag: 'ringdown-instrument',
  savesPacked: true,
  takes: ({ kind }) => kind === 'instrument',
  claims: (dropped) =>
    isLibrary(dropped) || [...dropped.keys()].some((path) => /\.(midi?|rmi|kar)$/i.test(path)),
  presets: () => packagedPresets('instrument', /piano/),
  create,
};
