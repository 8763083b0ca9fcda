// A person's work, as records in IndexedDB that all tabs share. Its other half is session/records.py.

import { IS_FIGURE, randomId, recall, remember } from "./storage.js";

/** @typedef {Record<string, {value: any, revision: string}>} Fields */
/**
 * @typedef {object} Write
 * @property {string} id The record.
 * @property {Record<string, any> | null} values The fields to change, or null to delete the record.
 * @property {string} [revision]
 * @property {Record<string, string>} [bases] For each field that must not overwrite another tab's work, the
 *   revision that the writer had.
 */

const NAME = "ssgviz";
const TABLE = "records";
const LEFT_BEHIND = "ssgviz-unsaved-"; // the start of a key in localStorage

/** @type {(request: IDBRequest) => Promise<any>} */
const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** @type {(fields: Fields | undefined, write: Write) => Fields} */
const written = (fields, { values, revision }) => ({
  ...fields,
  ...Object.fromEntries(Object.entries(values).map(([field, value]) => [field, { value, revision }])),
});

export class Store {
  /**
   * @param {(id: string, fields: Fields | null) => void} onChange Hears what other tabs have changed.
   * @param {() => void} onTrouble Hears when `trouble` changes.
   */
  constructor(onChange, onTrouble) {
    /** @type {Map<string, Fields>} All records, with this tab's writes, even those that could not be stored. */
    this.records = new Map();
    /** @type {"" | "full" | "forbidden"} */
    this.trouble = "";
    /** @type {Write[]} Not yet in the database. One that fails is tried again with the next. */
    this.unsaved = [];
    this.ownRevisions = new Set();
    /** @type {Promise<boolean> | undefined} */
    this.persisting = undefined;
    /** @type {IDBDatabase | null} */
    this.database = null;
    this.queue = Promise.resolve();
    this.onChange = onChange;
    this.onTrouble = onTrouble;
    if (IS_FIGURE) return;
    this.channel = new BroadcastChannel(NAME);
    this.channel.onmessage = ({ data }) => this.#later(() => this.#read(data));
    // A tab that the browser had frozen has missed what the others said.
    document.addEventListener("visibilitychange", () => document.hidden || this.#later(() => this.#read()));
    // A page that goes takes its open transactions with it. Only localStorage can be written at that moment.
    addEventListener("pagehide", () => this.#leaveBehind());
    addEventListener("storage", ({ key, newValue }) => {
      if (newValue && key.startsWith(LEFT_BEHIND)) this.#later(() => this.#pickUp().then(() => this.#read()));
    });
  }

  /** @returns {Promise<void>} Settles once `records` holds all that is stored. */
  open() {
    if (IS_FIGURE) return this.queue;
    return this.#later(async () => {
      const request = indexedDB.open(NAME, 1);
      request.onupgradeneeded = () => request.result.createObjectStore(TABLE);
      this.database = await resultOf(request);
      await this.#pickUp();
      this.records = await this.#stored();
    });
  }

  /** @param {Write} write */
  write(write) {
    if (write.values) this.records.set(write.id, written(this.records.get(write.id), write));
    else this.records.delete(write.id);
    if (IS_FIGURE) return;
    this.ownRevisions.add(write.revision);
    // Otherwise the browser may clear the storage by itself. Firefox asks, so this waits for real work.
    if (!write.id.startsWith("example:") || write.values?.drawing)
      this.persisting ??= navigator.storage?.persist?.().catch(() => false);
    this.unsaved.push(write);
    this.#later(() => this.#save());
  }

  /** @type {(task: () => Promise<void>) => Promise<void>} Tasks take turns, so a read never overtakes a write. */
  #later(task) {
    this.queue = this.queue.then(task).catch((error) => this.#report(error));
    return this.queue;
  }

  #leaveBehind() {
    /** @type {(write: Write, place: number) => Write} Each undo history holds the one before it. */
    const lean = (write, place) => {
      const superseded = this.unsaved
        .slice(place + 1)
        .some(({ id, values }) => id === write.id && values?.steps);
      return superseded && write.values ? { ...write, values: { ...write.values, steps: null } } : write;
    };
    if (this.unsaved.length) remember(LEFT_BEHIND + randomId(), this.unsaved.map(lean), ["localStorage"]);
  }

  /** Makes the writes that closed pages have left behind. Making one twice does no harm. */
  async #pickUp() {
    for (const key of Object.keys(localStorage).filter((key) => key.startsWith(LEFT_BEHIND))) {
      /** @type {Write[]} */
      const writes = recall(key, ["localStorage"]) ?? [];
      try {
        for (const id of new Set(writes.map((write) => write.id)))
          await this.#transact(
            id,
            writes.filter((write) => write.id === id),
          );
        localStorage.removeItem(key);
      } catch (error) {
        this.#report(error ?? new Error("the write was aborted"));
      }
    }
  }

  /** @param {Error | null} error */
  #report(error) {
    const trouble = !error ? "" : error.name === "QuotaExceededError" ? "full" : "forbidden";
    if (trouble === this.trouble) return;
    this.trouble = trouble;
    this.onTrouble();
  }

  /** Each record has a transaction of its own, so that one that is too large does not hold up the others. */
  async #save() {
    if (!this.unsaved.length || !this.database) return;
    let failure = null;
    const deletions = this.unsaved.filter(({ values }) => !values); // first, since they make room
    for (const id of new Set([...deletions, ...this.unsaved].map((write) => write.id))) {
      const writes = this.unsaved.filter((write) => write.id === id);
      try {
        const copy = await this.#transact(id, writes);
        this.unsaved = this.unsaved.filter((write) => !writes.includes(write));
        this.channel.postMessage(copy ? [id, copy] : [id]);
        if (copy) await this.#read([copy]);
      } catch (error) {
        failure = error ?? new Error("the write was aborted");
      }
    }
    this.#report(failure);
  }

  /**
   * @param {string} id
   * @param {Write[]} writes
   * @returns {Promise<string>} The id of the copy that keeps another tab's version, if one was needed.
   */
  #transact(id, writes) {
    return new Promise((resolve, reject) => {
      const transaction = this.database.transaction(TABLE, "readwrite");
      const table = transaction.objectStore(TABLE);
      let copy = "";
      transaction.oncomplete = () => resolve(copy);
      transaction.onabort = () => reject(transaction.error);
      table.get(id).onsuccess = ({ target: { result: stored } }) => {
        if (!writes.at(-1).values) return table.delete(id);
        const changes = writes.filter(({ values }) => values);
        if (stored && this.#overwrite(stored, changes)) {
          const kind = id.split(":")[0];
          const ownGraph = kind === "example" && { example: id, name: id.slice(kind.length + 1) };
          copy = `${ownGraph ? "graph" : kind}:${randomId()}`;
          table.put(written(stored, { values: { copied: true, ...ownGraph }, revision: copy }), copy);
        }
        table.put(changes.reduce(written, stored ?? this.records.get(id)), id);
      };
    });
  }

  /** @type {(stored: Fields, writes: Write[]) => boolean} Whether they would lose a change that they have not seen. */
  #overwrite(stored, writes) {
    const seen = new Set(writes.flatMap(({ revision, bases = {} }) => [revision, ...Object.values(bases)]));
    const result = writes.reduce(written, stored);
    return writes
      .flatMap(({ bases = {} }) => Object.keys(bases))
      .some((field) => {
        const { revision, value } = stored[field] ?? { revision: "" };
        const unseen = revision && !seen.has(revision) && !this.ownRevisions.has(revision);
        return unseen && JSON.stringify(value) !== JSON.stringify(result[field].value);
      });
  }

  /** @type {(ids?: string[]) => Promise<Map<string, Fields>>} */
  async #stored(ids) {
    const table = this.database.transaction(TABLE).objectStore(TABLE);
    const [keys, values] = await Promise.all([
      ids ?? resultOf(table.getAllKeys()),
      ids ? Promise.all(ids.map((id) => resultOf(table.get(id)))) : resultOf(table.getAll()),
    ]);
    return new Map(keys.map((id, place) => [id, values[place]]));
  }

  /** @param {string[]} [ids] The records to bring up to date; by default, all. */
  async #read(ids) {
    if (!this.database) return;
    const stored = await this.#stored(ids);
    for (const id of ids ?? new Set([...stored.keys(), ...this.records.keys()])) {
      const [theirs, ours] = [stored.get(id), this.records.get(id)];
      const waiting = this.unsaved.filter((write) => write.id === id);
      if (!theirs) {
        if (!waiting.length && this.records.delete(id)) this.onChange(id, null);
        continue;
      }
      const changes = Object.entries(theirs).filter(
        ([field, { revision }]) =>
          revision !== ours?.[field]?.revision && !waiting.some(({ values }) => !values || field in values),
      );
      if (!changes.length) continue;
      this.records.set(id, { ...ours, ...Object.fromEntries(changes) });
      this.onChange(id, Object.fromEntries(changes));
    }
  }
}
