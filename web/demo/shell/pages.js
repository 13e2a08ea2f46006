import { withoutExtension } from '../../samples/paths.js';
import { bytesOf, isModelFile } from '../../ui/audio/clips.js';
import { once } from '../../ui/audio/modules.js';
import { nameOf, parseDocument } from '../../ui/panels/panel.js';
import { button, fileButton, menu } from '../../ui/widgets/controls.js';
import { box, coalesce, h, messageOf } from '../../ui/widgets/dom.js';
import { saveJson, savePacked, saveWav, showSnippet } from './export.js';
import { stateKeeper } from './store.js';

/** @import { Document } from '../../ui/panels/panel.js' */
/** @import { Dropped } from './dropped.js' */
/** @import { Services, View, ViewType } from './view.js' */

/** @typedef {{ element: HTMLElement, view: View, commit(): void }} Page */

const OWN_WORK = '';

/** @type {(failure: string, error: unknown) => string} The library's messages are clauses, and the page's are sentences. */
function explain(failure, error) {
  const reason = messageOf(error);
  return /^[A-Z]/.test(reason) ? `${failure}. ${reason}` : `${failure}: ${reason}.`;
}

/** @type {(document: Document, name: string) => Document} */
const named = (document, name) => (document.name === name ? document : { ...document, name });

/** Puts a heading and the file tools on each view, shows one at a time, and hands files to them. */
export class Pages {
  /** @type {Record<string, () => Promise<Page>>} Each is built when first visited. */
  #pages;
  /** @type {Page | undefined} */
  #shown;
  #types;
  #services;
  #links;
  #main;

  /**
   * @param {Record<string, ViewType>} types
   * @param {Services} services
   * @param {HTMLElement} nav
   * @param {HTMLElement} main
   */
  constructor(types, services, nav, main) {
    const ids = Object.keys(types);
    this.#types = types;
    this.#services = services;
    this.#main = main;
    this.#pages = Object.fromEntries(ids.map((id) => [id, once(() => this.#build(id))]));
    this.#links = ids.map((id) => h('a', { href: `#${id}` }, types[id].tab));
    nav.append(...this.#links);
  }

  get #id() {
    const id = location.hash.slice(1);
    return Object.hasOwn(this.#types, id) ? id : Object.keys(this.#types)[0];
  }

  /** Shows the view that the address names. */
  follow = coalesce(() => this.#show(this.#id).catch(this.#services.notices.report));

  /**
   * A model goes to the view for its kind, and any other file to the view that is shown.
   * @param {File} file
   * @param {Element} [target] what it was dropped on
   */
  open(file, target) {
    return this.#handOver(`“${file.name}”`, async () => {
      const name = withoutExtension(file.name);
      const bytes = await bytesOf(file);
      const model = isModelFile(bytes) ? parseDocument(bytes) : undefined;
      const id = model ? this.#viewFor(model) : this.#id;
      const page = await this.#pages[id]();
      if (model) await page.view.load(named(model, nameOf(model, name)));
      else await page.view.open({ file, bytes, name, target });
      page.commit();
      if (model && id !== this.#id) location.hash = id;
    });
  }

  /**
   * Files go to the view that claims them. If none does, the first is opened.
   * @param {Dropped} files
   * @param {Element} [target]
   */
  async openMany(files, target) {
    const [[path, first] = []] = files;
    if (!path || !first) return this.#services.notices.report('The folder is empty.');
    const id = Object.keys(this.#types).find((key) => this.#types[key].claims?.(files));
    if (!id) return this.open(first, target);
    location.hash = id;
    await this.follow();
    if (files.size === 1 && !path.includes('/')) return this.open(first, target);
    return this.#handOver('The files', async () => {
      const page = await this.#pages[id]();
      await page.view.openMany?.(files);
      page.commit();
    });
  }

  /** @type {(what: string, work: () => Promise<void>) => Promise<void>} */
  async #handOver(what, work) {
    const { notices } = this.#services;
    notices.clear();
    try {
      await work();
    } catch (error) {
      const isCancelled = error instanceof DOMException && error.name === 'AbortError';
      if (!isCancelled) notices.report(explain(`${what} could not be used`, error));
    }
  }

  /** @param {Document} model */
  #viewFor(model) {
    const takers = Object.keys(this.#types).filter((id) => this.#types[id].takes(model));
    if (takers.length === 0) throw new Error('No view shows it. <ringdown-instrument> plays it.');
    return takers.includes(this.#id) ? this.#id : takers[0];
  }

  /** @param {string} id */
  async #show(id) {
    for (const link of this.#links) link.ariaCurrent = link.hash === `#${id}` ? 'page' : null;
    if (this.#shown && this.#shown.element.id !== `view-${id}`) this.#services.notices.clear();
    const page = await this.#pages[id]();
    if (page === this.#shown) return;
    if (this.#shown) {
      this.#shown.view.leave?.();
      this.#shown.view.player.hush();
      this.#shown.element.remove();
    }
    this.#shown = page;
    this.#main.append(page.element);
    this.#services.keyboard.attach(page.view.player);
    document.title = `${this.#types[id].tab} · Ringdown`;
  }

  /** @type {(id: string) => Promise<Page>} */
  async #build(id) {
    const { title, lede, create, savesPacked, presets: listPresets } = this.#types[id];
    const { notices, keyboard, store } = this.#services;
    const keeper = stateKeeper(store, id);
    const presets = await listPresets();
    const names = Object.keys(presets);

    /** @param {() => unknown} action */
    async function attempt(action) {
      try {
        await action();
      } catch (error) {
        notices.report(error);
      }
    }

    /** @param {string} name */
    const loadPreset = async (name) => view.load(named(await presets[name](), name));

    /** @type {{ name: string } | undefined} Stays in the menu while presets are tried. */
    let ownWork;

    const presetMenu = menu('Preset', {}, (name) =>
      attempt(async () => {
        notices.cancel();
        notices.clear();
        if (!names.includes(view.state().name)) ownWork = view.state();
        await (name === OWN_WORK ? view.restore(ownWork) : loadPreset(name));
        commit();
      }),
    );

    function showName() {
      const { name } = view.state();
      const isPreset = names.includes(name);
      const ownName = isPreset ? ownWork?.name : name;
      const entries = [
        ...(ownName ? [[OWN_WORK, ownName]] : []),
        ...names.map((key) => [key, key]),
      ];
      presetMenu.set(isPreset ? name : OWN_WORK, Object.fromEntries(entries));
    }

    function commit() {
      keeper.write(view.state());
      showName();
      if (element.isConnected) keyboard.attach(view.player);
    }

    const view = await create({
      output: this.#services.output,
      report: notices.report,
      run: (text, work) => notices.run(text, work),
      onChange: () => keeper.write(view.state()),
      open: (file, target) => this.open(file, target),
      openMany: (files) => this.openMany(files),
      act: (action) => attempt(() => action().then(commit)),
    });

    const saved = await keeper.read();
    try {
      await (saved ? view.restore(saved) : loadPreset(names[0]));
    } catch (error) {
      if (!saved) throw error;
      notices.report(explain('Your earlier work could not be restored', error));
      await loadPreset(names[0]);
    }
    showName();

    const toolbar = box(
      'toolbar',
      presetMenu.element,
      fileButton('Open…', (file) => this.open(file)),
      savesPacked
        ? button('Save .ringdown', () => attempt(() => savePacked(view.save())))
        : button('Save JSON', () => attempt(() => saveJson(view.save()))),
      button('Render WAV', () => attempt(async () => saveWav(view.save(), await view.render()))),
      button('Embed', () => attempt(() => showSnippet(this.#types[id].tag, view.save()))),
    );
    const heading = box(
      'heading',
      box('', h('h1', {}, title), h('p', { class: 'lede' }, lede)),
      toolbar,
    );
    const element = h('div', { id: `view-${id}` }, heading, view.element);
    return { element, view, commit };
  }
}
