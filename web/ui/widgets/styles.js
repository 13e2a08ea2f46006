// The look of the controls, the plots and the keyboard. Colours follow the page's `color-scheme`.
export const SHARED_STYLES = `
:root, :host {
  --page: light-dark(#f2eee5, #101315);
  --panel: light-dark(#fcfaf5, #181c1f);
  --well: light-dark(#ece7db, #0e1113);
  --line: light-dark(#dad3c4, #31373c);
  --ink: light-dark(#1e2226, #eee9de);
  --muted: light-dark(#625e56, #a3a097);
  --accent: light-dark(#b2450e, #f4a53f);
  --cool: light-dark(#0f6b78, #5ac6cf);
  --third: light-dark(#7449ad, #bda3f5);
  color: var(--ink);
  font: 14px/1.4 Inter, system-ui, sans-serif;
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
:focus-visible, .choice :focus-visible + span { outline: 2px solid var(--cool); outline-offset: 2px; }
[tabindex='-1']:not(button):focus-visible { outline: none; }
.ink { --tint: var(--ink); }
.muted { --tint: var(--muted); }
.accent { --tint: var(--accent); }
.cool { --tint: var(--cool); }
.third { --tint: var(--third); }

.contents { display: contents; }
.stack, .stage, .sliders { display: grid; grid-template-columns: minmax(0, 1fr); gap: 12px; align-content: start; }
.row { display: flex; flex-wrap: wrap; gap: 8px; }
.row > *, .row > .contents > * { flex: 1 1 auto; }
.shelf .sliders { grid-template-columns: repeat(auto-fit, minmax(140px, 1fr)); gap: 8px 20px; }
.frame { container-type: inline-size; }
.layout { display: grid; grid-template-columns: 280px minmax(0, 1fr); gap: 16px; }
.layout > .stage { align-content: stretch; }
.rail { display: grid; grid-template-columns: minmax(0, 1fr); gap: 18px; align-content: start; }
.group { display: grid; gap: 10px; min-width: 0; margin: 0; padding: 0; border: 0; }
.group > * { min-width: 0; }
legend { margin-bottom: 9px; padding: 0; color: var(--muted); font-size: 11px; font-weight: 600; letter-spacing: .09em; text-transform: uppercase; }
.hint { margin: 0; color: var(--muted); font-size: 12.5px; overflow-wrap: anywhere; }
.hint:empty { display: none; }
.figure { display: flex; justify-content: space-between; align-items: baseline; gap: 8px; margin: 0; }
.figure b { font-size: 20px; font-weight: 600; letter-spacing: -.02em; font-variant-numeric: tabular-nums; }
table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 0 4px 8px; border-top: 1px solid var(--line); font-weight: 400; text-align: right; }
th:first-child { padding-left: 0; text-align: left; }
thead th { border: 0; color: var(--muted); font-size: 12px; }

button, select, textarea, input[type=number] {
  min-height: 34px; padding: 0 12px; border: 1px solid var(--line); border-radius: 7px;
  background: var(--panel); color: inherit; font: inherit;
}
button { font-weight: 500; white-space: nowrap; cursor: pointer; }
button:hover, select:hover { border-color: var(--muted); }
button:disabled { opacity: .45; cursor: default; }
button[aria-pressed=true] { border-color: var(--accent); color: var(--accent); }
.primary { min-height: 42px; border: 0; background: var(--accent); color: var(--panel); font-size: 15px; font-weight: 600; }
.primary:hover { filter: brightness(1.08); }
.primary:active { translate: 0 1px; }
.field { display: flex; align-items: center; justify-content: space-between; gap: 12px; }
.field > :last-child { width: 68%; min-width: 0; padding: 0 8px; text-overflow: ellipsis; }
.field > select:last-child {
  padding-right: 24px; appearance: none; cursor: pointer;
  background: var(--panel) no-repeat;
  background-image: linear-gradient(45deg, #0000 50%, var(--muted) 0), linear-gradient(-45deg, #0000 50%, var(--muted) 0);
  background-position: right 15px top 14px, right 10px top 14px; background-size: 5px 5px;
}
.toggle { display: flex; align-items: center; gap: 8px; min-height: 24px; cursor: pointer; }
.toggle input { width: 16px; height: 16px; margin: 0; accent-color: var(--accent); }
.choice { display: flex; padding: 3px; border-radius: 9px; background: var(--well); }
.choice label { position: relative; flex: 1 1 auto; }
.choice input { position: absolute; inset: 0; width: 100%; height: 100%; margin: 0; opacity: 0; cursor: pointer; }
.choice span { display: block; padding: 5px 4px; border-radius: 6px; color: var(--muted); font-size: 13px; font-weight: 500; text-align: center; white-space: nowrap; }
.choice :checked + span { background: light-dark(#fff, #2b3136); box-shadow: 0 1px 2px #0003; color: var(--ink); }
.choice :disabled { cursor: default; }
.choice :disabled + span { opacity: .45; pointer-events: none; }

.sliders { gap: 6px; }
.slider { display: grid; grid-template-columns: 1fr auto; align-items: center; }
.value { color: var(--muted); font-size: 13px; font-variant-numeric: tabular-nums; }
.slider input {
  grid-column: 1 / -1; width: 100%; height: 24px; margin: 0; appearance: none; cursor: pointer;
  background: linear-gradient(90deg, var(--accent) var(--filled), var(--line) 0) center / 100% 3px no-repeat;
}
.slider ::-webkit-slider-thumb { width: 15px; height: 15px; border: 2px solid var(--accent); border-radius: 50%; background: var(--panel); appearance: none; }
.slider ::-moz-range-thumb { width: 11px; height: 11px; border: 2px solid var(--accent); border-radius: 50%; background: var(--panel); }
.output { flex: none; width: 130px; font-size: 12px; line-height: 1.1; }
.output .value { font-size: inherit; }
.output input { height: 20px; }
.meter {
  height: 5px; mask: repeating-linear-gradient(90deg, #000 0 3px, #0000 0 5px);
  background: linear-gradient(90deg, #0000 var(--filled), var(--line) 0), linear-gradient(90deg, var(--cool) 85%, var(--accent) 0);
}

canvas { display: block; width: 100%; height: 100%; color: var(--ink); transition: color 1ms; }
.plot { display: flex; flex-direction: column; min-width: 0; margin: 0; }
figcaption { display: flex; flex-wrap: wrap; justify-content: space-between; align-items: baseline; gap: 2px 16px; margin-bottom: 6px; }
figcaption b { font-weight: 600; }
.legend { display: flex; flex-wrap: wrap; gap: 0 14px; color: var(--muted); font-size: 12px; }
.legend span::before { content: ''; display: inline-block; width: 14px; margin-right: 6px; border-top: 2px solid var(--tint); vertical-align: middle; }
.legend .band::before { border-top-width: 6px; opacity: .45; }
.legend .dashed::before { border-top-style: dashed; }
.legend :is(.stems, .rays, .rings)::before { width: 8px; height: 8px; border: 2px solid var(--tint); border-radius: 50%; }
.legend :is(.stems, .rays)::before { background: var(--tint); }
.legend .crosses::before { content: '✕'; width: auto; border: 0; color: var(--tint); vertical-align: baseline; }
.plot-area { position: relative; flex: 1 0 auto; height: 220px; }
.plot-area canvas { position: absolute; }
.short .plot-area { height: 170px; }
.tall .plot-area { height: 310px; }
.square .plot-area { flex: none; width: 300px; height: 280px; margin: auto; }
.plot-field { position: absolute; cursor: crosshair; user-select: none; }
.plot-field:hover::before { content: ''; position: absolute; inset: 0 auto 0 var(--pointer); border-left: 1px solid var(--muted); pointer-events: none; }
.plot-field.empty::after { content: attr(data-empty); position: absolute; top: 50%; left: 50%; background: var(--panel); color: var(--muted); translate: -50% -50%; }
.readout {
  position: absolute; z-index: 2; top: 4px; left: var(--pointer); display: none; padding: 4px 8px; border-radius: 6px;
  background: var(--ink); color: var(--panel); font-size: 12px; font-variant-numeric: tabular-nums;
  white-space: pre; translate: 10px; pointer-events: none;
}
.readout.flipped { translate: calc(-100% - 10px); }
.plot-field:hover .readout:not(:empty) { display: block; }
.knob { position: absolute; width: 28px; height: 28px; border-radius: 50%; translate: -50% 50%; cursor: grab; touch-action: none; }
.knob::before { content: ''; position: absolute; inset: 7px; border: 2.5px solid var(--tint); border-radius: 50%; background: var(--panel); }
.knob:is(:hover, :focus-visible)::before { inset: 5px; background: var(--tint); }
.knob:not([data-tag=''])::after {
  content: attr(data-tag); position: absolute; bottom: 100%; left: 50%; padding: 0 6px; border-radius: 4px;
  background: var(--tint); color: var(--panel); font-size: 11px; font-weight: 600; white-space: nowrap; translate: -50%;
}

.keyboard { display: flex; flex-wrap: wrap; gap: 8px 16px; }
.key-tools { display: flex; flex: 1 1 100%; justify-content: space-between; align-items: center; gap: 8px; font-size: 13px; }
.key-tools button { min-height: 28px; padding: 0 10px; }
.octave { display: flex; align-items: center; gap: 8px; }
.keys { display: flex; flex: 1 1 0; height: 84px; container-type: inline-size; touch-action: none; user-select: none; }
.key {
  display: flex; flex: 1 1 0; flex-direction: column-reverse; align-items: center; min-width: 0; padding: 0 0 4px;
  border: 1px solid light-dark(#cbc3b2, #101315); border-radius: 0 0 6px 6px;
  background: light-dark(#fff, #dcd7cb); color: #55514a; font-size: 10px; line-height: 1.3;
}
.key.white + .white, .key.black + .white { border-left: 0; }
.key.black { z-index: 1; flex: none; width: 2.8%; height: 60%; margin: 0 -1.4%; border-color: #101315; border-radius: 0 0 4px 4px; background: #24282c; color: #bdb9b0; }
.key::after { content: attr(data-letter); font-weight: 700; }
.key.down { background: var(--accent); color: var(--panel); }
.key:focus-visible { outline-offset: -3px; }
@media (hover: none) { .key::after { content: none; } }
@container (width < 560px) {
  .key.outer { display: none; }
  .key.black { width: 8%; margin: 0 -4%; }
}
@container (width < 720px) {
  .layout { grid-template-columns: minmax(0, 1fr); }
  .rail, .stage { display: contents; }
  .rail > :not(:first-child), .stage > :not(:first-child) { order: 1; }
  .tall .plot-area { height: 250px; }
}
`;

export const HOST_STYLES = `
:host { display: block; padding: 16px; border: 1px solid var(--line); border-radius: 12px; background: var(--panel); text-align: left; }
:host([hidden]) { display: none; }
.header { display: flex; justify-content: space-between; align-items: center; gap: 16px; margin-bottom: 12px; }
.name { min-width: 0; font-size: 18px; font-weight: 600; letter-spacing: -.02em; overflow-wrap: anywhere; }
.message { margin: 0 0 12px; color: var(--accent); overflow-wrap: anywhere; }
.message:empty { margin: 0; }
`;
