// The browser's line to its session (session/session.py), be that on a server or in a worker.
// Messages are numbered and kept until the session has received them, so none is lost in a burst or a restart.

import { releasedWork } from "./released.js";
import { randomId, recall, remember } from "./storage.js";
import { Store } from "./store.js";

/** @import {Fields, Write} from "./store.js" */
/**
 * @typedef {{session: string, received: number, tab: object | null, writes: (Write & {serial: number})[],
 *   replies: [number, unknown][]}} Outgoing What `Session.outgoing` returns.
 */

const TAB = "ssgviz-tab";
const TAB_ID = "ssgviz-tab-id";
const UNCONFIRMED_CHARACTERS = 20_000; // the session repeats its writes until they are confirmed

/** @type {(fields: Fields | null) => Fields | null} The undo history is large, and only the editor reads it. */
const forSession = (fields) =>
  fields && Object.fromEntries(Object.entries(fields).filter(([field]) => field !== "history"));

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
    /** Fires "record" when another tab has changed one. */
    this.events = new EventTarget();
    this.store = new Store(
      (id, fields) => {
        this.#tellOf(id, fields);
        this.events.dispatchEvent(new Event("record"));
      },
      () => this.#send({ kind: "store" }),
    );
    this.opened = this.store.open();
  }

  /** Sends all that the browser keeps. A session that has it already takes no harm. */
  async hello() {
    await this.opened;
    const { records } = this.store;
    // A new tab takes over the searches of the last one, if that has been closed.
    const [own, last] = [recall(TAB_ID, ["sessionStorage"]) ?? randomId(), recall(TAB_ID, ["localStorage"])];
    remember(TAB_ID, own);
    this.messages = this.messages.filter(({ kind }) => kind !== "hello");
    this.#send({
      kind: "hello",
      url: location.origin + location.pathname,
      tabIds: last ? [own, last] : [own],
      tab: this.tab,
      records: Object.fromEntries([...records].map(([id, fields]) => [id, forSession(fields)])),
      released: releasedWork(records),
    });
  }

  /** @param {Outgoing} outgoing */
  update({ session, received, tab, writes, replies }) {
    if (session !== this.session) [this.session, this.written] = [session, 0];
    if (!tab) {
      const greeting = this.greeted === session || this.messages.some(({ kind }) => kind === "hello");
      this.greeted = session;
      return void (greeting || this.hello());
    }
    this.messages = this.messages.filter(({ serial }) => serial > received);
    remember(TAB, (this.tab = tab));
    const fresh = writes.filter(({ serial }) => serial > this.written);
    for (const write of fresh) this.store.write(write);
    this.written = fresh.at(-1)?.serial ?? this.written;
    if (fresh.length && JSON.stringify(writes).length > UNCONFIRMED_CHARACTERS)
      this.#send({ kind: "store" }, false);
    for (const [serial, resolve] of this.questions) {
      if (serial > received) continue;
      resolve(replies.find(([asked]) => asked === serial)?.[1] ?? null);
      this.questions.delete(serial);
    }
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

  /**
   * Changes a record from here, as the editor does. It is stored at once, even if the session is away.
   * @param {string} id
   * @param {Record<string, any>} values
   */
  write(id, values) {
    const [before, revision] = [this.store.records.get(id), randomId()];
    const guarded = Object.keys(forSession(values));
    const bases = Object.fromEntries(guarded.map((field) => [field, before?.[field]?.revision ?? ""]));
    this.store.write({ id, values, revision, bases });
    this.#tellOf(id, Object.fromEntries(guarded.map((field) => [field, { value: values[field], revision }])));
  }

  /** @type {(id: string, received: number) => boolean} Whether a screen made at `received` shows an older record. */
  isBehind(id, received) {
    return received < (this.lastChange.get(id) ?? 0);
  }

  /** @type {(id: string, fields: Fields | null) => void} A record's later change replaces its earlier one. */
  #tellOf(id, fields) {
    const changes = forSession(fields);
    if (changes && !Object.keys(changes).length) return;
    for (const { kind, records } of this.messages)
      if (kind === "records" && changes) for (const field in changes) delete records[id]?.[field];
    this.#send({ kind: "records", records: { [id]: changes } }, false);
    this.lastChange.set(id, this.serial);
  }

  /** @type {(message: object, urgent?: boolean) => void} */
  #send(message, urgent = true) {
    const { session, written, store } = this;
    this.messages.push({ ...message, serial: ++this.serial, session, written, trouble: store.trouble });
    this.wake(urgent);
  }
}
