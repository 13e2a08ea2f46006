import { encodeWav, stringifyModel } from 'ringdown';
import { withPeak } from '../../ui/audio/clips.js';
import { nameOf } from '../../ui/panels/panel.js';
import { button } from '../../ui/widgets/controls.js';
import { box, h, hint } from '../../ui/widgets/dom.js';
import { peakOf } from '../../ui/widgets/units.js';

/** @import { Document } from '../../ui/panels/panel.js' */

const DOWNLOAD_MILLISECONDS = 60_000;

/** @param {Document} model */
const jsonOf = (model) =>
  model.kind ? stringifyModel(/** @type {any} */ (model)) : JSON.stringify(model);

/** @type {(model: Document, extension: string, content: BlobPart) => void} */
function download(model, extension, content) {
  const href = URL.createObjectURL(new Blob([content]));
  const name = nameOf(model, 'ringdown')
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .toLowerCase();
  h('a', { href, download: `${name}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

/** @param {Document} model */
export const saveJson = (model) => download(model, 'json', jsonOf(model));

/** @type {(model: Document, clip: import('../../ui/audio/clips.js').Clip) => void} */
export function saveWav(model, clip) {
  // Most players clip a float file at full scale.
  const { samples, sampleRate } = peakOf(clip.samples) > 1 ? withPeak(clip, 1) : clip;
  const bytes = encodeWav({ channels: [samples], sampleRate: Math.round(sampleRate) });
  download(model, 'wav', /** @type {Uint8Array<ArrayBuffer>} */ (bytes));
}

/** @type {(tag: string, model: Document) => string} */
function snippetOf(tag, model) {
  // No name can then close the script, or be garbled by the page's encoding.
  const json = jsonOf(model).replace(
    /[<>&\u007f-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `<script type="module" src="ringdown/element.js"></script>
<${tag}>
  <script type="application/json">${json}</script>
</${tag}>`;
}

/** @type {(tag: string, model: Document) => void} */
export function showSnippet(tag, model) {
  const snippet = snippetOf(tag, model);
  const text = h('textarea', { readonly: true, rows: 10, 'aria-label': 'Snippet' }, snippet);
  const status = hint();
  status.role = 'status';

  async function copy() {
    text.select();
    try {
      await navigator.clipboard.writeText(snippet);
      status.textContent = 'Copied.';
    } catch {
      status.textContent =
        'The browser refused the clipboard. The text is selected for you to copy.';
    }
  }

  /** @type {HTMLDialogElement} */
  const dialog = h(
    'dialog',
    { 'aria-label': 'Embed', onclose: () => dialog.remove() },
    box(
      'stack',
      h('h2', {}, `Embed “${nameOf(model, 'this')}”`),
      hint(
        'Paste this into a page, and copy the package’s dist folder beside it under the name ringdown.',
      ),
      text,
      status,
      box(
        'row',
        button('Close', () => dialog.close()),
        button('Copy', copy, 'primary'),
      ),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
}
