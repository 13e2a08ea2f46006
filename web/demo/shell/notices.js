import { button } from '../../ui/widgets/controls.js';
import { box, h, messageOf } from '../../ui/widgets/dom.js';

/**
 * @typedef {object} Task
 * @property {AbortSignal} signal
 * @property {(share: number) => void} onProgress
 * @property {(text: string) => void} say
 */

/** The page's messages, and the progress of its one long task. */
export class Notices {
  #failure = h('div', { role: 'alert' });
  #progress = h('div', { role: 'status' });
  /** @type {AbortController | undefined} */
  #running;
  element = box('notices', this.#progress, this.#failure);

  /** @param {unknown} error */
  report = (error) => {
    if (error instanceof DOMException && error.name === 'AbortError') return;
    const dismiss = button('Dismiss', () => this.clear());
    this.#failure.replaceChildren(box('notice failure', h('p', {}, messageOf(error)), dismiss));
  };

  clear() {
    this.#failure.replaceChildren();
  }

  cancel() {
    this.#running?.abort();
  }

  /**
   * Runs work under a progress bar that can cancel it. A newer task cancels this one.
   * @template Result
   * @param {string} text
   * @param {(task: Task) => Promise<Result>} work
   * @returns {Promise<Result>} rejects with an AbortError when it is cancelled
   */
  async run(text, work) {
    this.cancel();
    this.clear();
    this.#running = new AbortController();
    const { signal } = this.#running;
    const label = h('span', {}, text);
    const bar = h('progress', { 'aria-label': 'Progress' });
    const notice = box(
      'notice',
      h('p', {}, label, bar),
      button('Cancel', () => this.cancel()),
    );
    this.#progress.replaceChildren(notice);
    signal.addEventListener('abort', () => notice.remove());
    try {
      return await work({
        signal,
        onProgress: (share) => bar.setAttribute('value', String(share)),
        say: (next) => label.replaceChildren(next),
      });
    } finally {
      notice.remove();
      signal.throwIfAborted();
    }
  }
}
