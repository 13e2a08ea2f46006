import { METHODS } from '../../ui/panels/filter.js';
import { button } from '../../ui/widgets/controls.js';
import { box, hint } from '../../ui/widgets/dom.js';
import { card, table, whenSettled, workerDesigner } from '../shell/view.js';

/** @typedef {Awaited<ReturnType<typeof import('../../ui/panels/filter.js').createPanel>>} FilterPanel */

const SECTIONS = [2, 4, 6, 8];
const SETTLE_MILLISECONDS = 400;

/**
 * The error of every method at several orders, worked out off the main thread. A cell chooses its fit.
 * @param {FilterPanel} panel
 */
export function createComparison(panel) {
  const methods = /** @type {(keyof typeof METHODS)[]} */ (Object.keys(METHODS));
  const rows = methods.map((method) =>
    SECTIONS.map((sections) => {
      const settings = { method, sections };
      const cell = button('…', () => panel.choose(settings));
      cell.title = `${METHODS[method]}, ${sections} sections`;
      return { settings, cell };
    }),
  );
  const cells = rows.flat();
  /** @type {unknown} */
  let compared;

  const compare = whenSettled(async () => {
    const target = compared;
    for (const { settings, cell } of cells) {
      const text = await workerDesigner()
        .then((design) => design.fitResponse(...panel.fitArguments(settings)))
        .then(
          ({ errorDb }) => errorDb.toFixed(2),
          () => 'fails',
        );
      if (compared !== target) return;
      cell.textContent = text;
    }
  }, SETTLE_MILLISECONDS);

  const grid = table(
    ['Sections', ...SECTIONS.map(String)],
    rows.map((row, i) => [METHODS[methods[i]], ...row.map(({ cell }) => cell)]),
  );
  return {
    element: card(
      'Methods and orders',
      box('stack', hint('RMS error in dB. Choose a cell to use that fit.'), grid),
    ),
    update() {
      const { target, method, sections } = panel.current();
      for (const { settings, cell } of cells) {
        cell.ariaPressed = String(settings.method === method && settings.sections === sections);
        if (target !== compared) cell.textContent = '…';
      }
      if (target !== compared) compare();
      compared = target;
    },
  };
}
