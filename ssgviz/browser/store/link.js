// The browser's line to its session (session/session.py), be that on a server or in a worker.
// Messages are numbered and kept until the session has received them, so none is lost in a burst or a restart.

import { GraphDocument } from "./document.js";
import { forSession, isForSession, partsFor } from "./parts.js";
import { releasedWork, takeOldHistory } from "./released.js";
import { IS_FIGURE, linkParameters, randomId, recall, remember } from "./storage.js";
import { Store } from "./store.js";

/** @import {Fields, Write} from "./store.js" */
/**
 * @typedef {{session: string, received: number, tab: object | null, writes: (Write & {serial: number, step?: string, action?: string})[],
 *   replies: [number, unknown][], wishes: import("./parts.js").Wish[]}} Outgoing What `Session.outgoing` returns.
 */

const TAB = "ssgviz-tab";
const TAB_ID = "ssgviz-tab-id";
const UNCONFIRMED_CHARACTERS = 20_000; // the session repeats its writes until they are confirmed

const LAST_WRITE_WINS = ["text", "options", "picks"]; // as in session/records.py

export class Link {
  /** @param {(urgent: boolean) => void} wake Tells the shell that `messages` has something to send. */
  constructor(wake) {
    /** @type {Record<string, any>[]} */
    this.messages = [];
    this.wake = wake;
    this.serial = this.written = 0;
    this.session = this.greeted = "";
    /** @type {object | null} */
    this.tab = recall(TAB);
    /** @type {Map<number, (answer: any) => void>} */
    this.questions = new Map();
    /** @type {Map<string, number>} For each record, the latest message that changed it. */
    this.lastChange = new Map();
    /** @type {Map<string, GraphDocument>} */
    this.documents = new Map();
    /** Fires "record" when one has changed, be that here, in the session or in another tab. */
    this.events = new EventTarget();
    this.store = new Store(
      (id, fields) => {
        this.#tellOf(id, fields);
        this.#announce();
      },
      () => this.#send({ kind: "store" }),
    );
    this.opened = this.store.open();
    document.documentElement.classList.toggle("ssg-figure", IS_FIGURE);
    addEventListener("hashchange", () => this.#follow()); // a link to this very page does not reload it
  }

  /** Sends all that the browser keeps. A session that has it already takes no harm. */
  async hello() {
    await this.opened;
    const [{ records }, open] = [this.store, this.tab?.graph];
    // A new tab takes over the searches of the last one, if that has been closed.
    const [own, last] = [recall(TAB_ID, ["sessionStorage"]) ?? randomId(), recall(TAB_ID, ["localStorage"])];
    remember(TAB_ID, own);
    this.messages = this.messages.filter(({ kind }) => kind !== "hello");
    this.#send({
      kind: "hello",
      url: location.origin + location.pathname,
      tabIds: last ? [own, last] : [own],
      tab: this.tab,
      records: forSession([...records].sort(([a], [b]) => Number(b === open) - Number(a === open))),
      released: releasedWork(records),
    });
    this.#follow();
  }

  /** @param {Outgoing} outgoing */
  update({ session, received, tab, writes, replies, wishes }) {
    if (session !== this.session) [this.session, this.written] = [session, 0];
    if (!tab) {
      const greeting = this.greeted === session || this.messages.some(({ kind }) => kind === "hello");
      this.greeted = session;
      return void (greeting || this.hello());
    }
    this.messages = this.messages.filter(({ serial }) => serial > received);
    remember(TAB, (this.tab = tab));
    const fresh = writes.filter(({ serial }) => serial > this.written);
    for (const write of fresh) {
      const store = (/** @type {Write["values"]} */ values) => this.store.write({ ...write, values });
      if (write.step) this.document(write.id).asStep(write.values, write.step, write.action, store);
      else store(write.values);
    }
    if (fresh.length) this.#announce();
    this.written = fresh.at(-1)?.serial ?? this.written;
    if (fresh.length && JSON.stringify(writes).length > UNCONFIRMED_CHARACTERS)
      this.#send({ kind: "store" }, false);
    if (wishes.length && !this.messages.some(({ kind }) => kind === "parts"))
      this.#send({ kind: "parts", parts: partsFor(this.store.records, wishes) });
    for (const [serial, resolve] of this.questions) {
      if (serial > received) continue;
      resolve(replies.find(([asked]) => asked === serial)?.[1] ?? null);
      this.questions.delete(serial);
    }
  }

  /** Has the session draw its screen again. */
  askForScreen() {
    this.#send({ kind: "store" });
  }

  /** @type {(widget: string, event: object) => void} */
  send(widget, event) {
    this.#send({ kind: "event", widget, event });
  }

  /** @type {(widget: string, event: object) => Promise<any>} Null if the session has no answer. */
  ask(widget, event) {
    this.#send({ kind: "event", widget, event, asks: true });
    return new Promise((resolve) => this.questions.set(this.serial, resolve));
  }

  /** @type {(id: string) => GraphDocument} A graph, to be read, changed and undone. */
  document(id) {
    if (!this.documents.has(id)) this.documents.set(id, new GraphDocument(this, id));
    takeOldHistory(this.documents.get(id));
    return this.documents.get(id);
  }

  /**
   * Changes a record from here, with no step of undo. It is stored at once, even if the session is away.
   * @param {string} id
   * @param {Record<string, any>} values
   */
  write(id, values) {
    const [before, revision] = [this.store.records.get(id), randomId()];
    const told = Object.keys(values).filter(isForSession);
    const guarded = told.filter((field) => !LAST_WRITE_WINS.includes(field));
    const bases = Object.fromEntries(guarded.map((field) => [field, before?.[field]?.revision ?? ""]));
    this.store.write({ id, values, revision, bases });
    this.#tellOf(
      id,
      Object.fromEntries(told.map((field) => [field, { value: values[field], revision }])),
      true,
    );
    this.#announce();
  }

  /** @type {(id: string, received: number) => boolean} Whether a screen made at `received` shows an older record. */
  isBehind(id, received) {
    return received < (this.lastChange.get(id) ?? 0);
  }

  /** @type {(id: string, fields: Fields | null, urgent?: boolean) => void} A record's later change replaces its earlier one. */
  #tellOf(id, fields, urgent = false) {
    const changes = forSession([[id, fields]])[id];
    if (changes && !Object.keys(changes).length) return;
    for (const { kind, records } of this.messages)
      if (kind === "records" && changes) for (const field in changes) delete records[id]?.[field];
    this.#send({ kind: "records", records: { [id]: changes }, edit: urgent }, urgent);
    this.lastChange.set(id, this.serial);
  }

  /** A link's data follows the "#", which no server is sent. */
  #follow() {
    if (!location.hash || !linkParameters().has("v")) return;
    const parameters = linkParameters();
    parameters.delete("frames");
    this.#send({ kind: "link", link: `#${parameters}` });
    // Otherwise a reload would open the link again, over what was done since.
    if (!IS_FIGURE) history.replaceState(history.state, "", location.pathname);
  }

  /** Listeners hear of a change once its writer has finished. */
  #announce() {
    queueMicrotask(() => this.events.dispatchEvent(new Event("record")));
  }

  /** @type {(message: object, urgent?: boolean) => void} */
  #send(message, urgent = true) {
    const { session, written, store } = this;
    this.messages.push({ ...message, serial: ++this.serial, session, written, trouble: store.trouble });
    this.wake(urgent);
  }
}
