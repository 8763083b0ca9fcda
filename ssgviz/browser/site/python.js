// The page's side of the worker. They take turns: the page sends what the person did, and gets a screen.

import { Link } from "../store/link.js";

/**
 * @typedef {object} Listener
 * @property {(screen: object, files: string[][]) => void} screen `files` are names and base 64, to download.
 * @property {() => void} starting
 * @property {(key: string, share: number | null, words: string) => void} progress
 * @property {(message: string, fatal: boolean) => void} failure
 * @property {(silent: boolean) => void} silence Whether the worker has not been heard from for a while.
 */

const GATHERING_MILLISECONDS = 100; // for changes that come in bursts, such as a drag in the editor
const SILENT_MILLISECONDS = 4000;

export class Python {
  /** @param {Listener} listener */
  constructor(listener) {
    this.listener = listener;
    this.link = new Link((urgent) => this.#wake(urgent));
    /** @type {{key: string, value?: unknown}[]} */
    this.actions = [];
    /** @type {Worker | null} */
    this.worker = null;
    this.theirTurn = true;
    this.busy = this.stale = false;
    this.working = ""; // see isRevoked in worker.js
    this.timer = this.sent = this.silence = 0;
    this.needed = () => {};
  }

  /**
   * @param {URL} script
   * @param {object} query The parameters before the "#" of the link that was opened.
   * @param {boolean} lazily Whether to wait until the person does something that needs Python.
   */
  async start(script, query, lazily) {
    await this.link.hello();
    if (lazily) await new Promise((resolve) => (this.needed = resolve));
    this.listener.starting();
    this.worker = new Worker(script, { type: "module" });
    this.worker.onmessage = ({ data }) => this.#hear(data);
    this.worker.onerror = () => this.listener.failure("Python could not be started.", true);
    this.worker.postMessage({ query });
  }

  /** @type {(key: string, value?: unknown) => void} Uses the control with this key. */
  act(key, value) {
    this.actions.push({ key, value });
    if (this.working && key.startsWith("stop-")) this.#listen(true);
    this.#wake(true);
  }

  /** @returns {boolean} Whether all that the person did has had its effect. */
  get settled() {
    return !this.theirTurn && !this.actions.length && !this.link.messages.length;
  }

  /**
   * Ends the worker, for code that never looks at its stop, and starts afresh. All work is in the store,
   * and typed code does not run again by itself.
   */
  restart() {
    this.worker?.terminate();
    if (this.link.store.unsaved.length && !this.link.store.trouble) setTimeout(() => this.restart(), 50);
    else location.reload();
  }

  /** @param {boolean} expected Whether the worker should be heard from soon. */
  #listen(expected) {
    clearTimeout(this.silence);
    this.listener.silence(false);
    const stopping = () => this.actions.some(({ key }) => key.startsWith("stop-"));
    const onSilence = () => (stopping() ? this.restart() : this.listener.silence(true));
    if (expected) this.silence = setTimeout(onSilence, SILENT_MILLISECONDS);
  }

  /** @param {boolean} urgent Only what is urgent interrupts a search. */
  #wake(urgent) {
    this.needed();
    if (urgent) URL.revokeObjectURL(this.working);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.#next(), urgent ? 0 : GATHERING_MILLISECONDS);
  }

  #next() {
    if (this.theirTurn) return;
    const messages = this.link.messages.filter(({ serial }) => serial > this.sent);
    if (this.stale || messages.length || this.actions.length) {
      this.sent = messages.at(-1)?.serial ?? this.sent;
      this.worker.postMessage({ request: JSON.stringify({ messages, actions: this.actions.splice(0) }) });
    } else if (this.busy) {
      this.working = URL.createObjectURL(new Blob(["."]));
      this.worker.postMessage({ work: this.working });
    } else return;
    [this.theirTurn, this.stale] = [true, false];
    this.#listen(true);
  }

  /** @param {{reply?: string, progress?: any[], screen?: object, failure?: string, fatal?: boolean}} message */
  #hear({ reply, progress, screen: interim, failure, fatal }) {
    this.#listen(Boolean(progress));
    if (interim) this.listener.screen(interim, []);
    if (progress) return this.listener.progress(...progress);
    URL.revokeObjectURL(this.working);
    [this.theirTurn, this.stale, this.busy, this.working] = [
      Boolean(fatal),
      Boolean(this.working),
      false,
      "",
    ];
    if (failure) this.listener.failure(failure, fatal);
    if (reply) {
      const { screen, outgoing, files, busy } = JSON.parse(reply);
      this.busy = busy;
      if (screen) this.link.update(outgoing);
      if (screen) this.listener.screen(screen, files);
    }
    this.#next();
  }
}
