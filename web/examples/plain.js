import { createModalNode } from 'ringdown';

const context = new AudioContext();
const modes = [
  { frequency: 523, t60: 2.5, amplitude: 0.3, phase: -Math.PI / 2 },
  { frequency: 1442, t60: 1.2, amplitude: 0.15, phase: -Math.PI / 2 },
  { frequency: 2826, t60: 0.5, amplitude: 0.08, phase: -Math.PI / 2 },
];
const bar = await createModalNode(context, { model: { kind: 'modal', sampleRate: 48000, modes } });
bar.connect(context.destination);

const button = /** @type {HTMLButtonElement} */ (document.querySelector('button'));
button.disabled = false;
button.addEventListener('click', async () => {
  await context.resume();
  await bar.strike();
});
