import { box, h, hint } from '../../../ui/widgets/dom.js';
import { format } from '../../../ui/widgets/units.js';

/**
 * The field for the preamp, which says when the bands need a lower one.
 * @param {(preampDb: number) => void} onChange
 */
export function createPreamp(onChange) {
  const input = h('input', { type: 'number', step: 0.1, max: 0 });
  input.onchange = () => onChange(input.valueAsNumber);
  const advice = hint();
  return {
    element: box(
      'stack preamp',
      h('label', { class: 'field' }, h('span', {}, 'Preamp, dB'), input),
      advice,
    ),
    /** @type {(preampDb: number, safeDb: number) => void} */
    show(preampDb, safeDb) {
      input.value = String(Number(preampDb.toFixed(2)));
      advice.textContent =
        preampDb > safeDb + 0.1
          ? `Loud music will clip above ${format(safeDb, 'dB')}.`
          : `The preamp is ${format(preampDb, 'dB')}.`;
    },
  };
}
