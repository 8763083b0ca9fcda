// Undo and redo for one graph. It is kept in the graph's record, so it lasts as long as the graph does.

import { pack, unpack } from "./drawing.js";

/** @import {Drawing} from "./drawing.js" */

const MOST_STEPS = 300;
const STORED_CHARACTERS = 8_000_000; // all of it is written again at each edit

export class History {
  /** @param {Drawing} present */
  constructor(present) {
    this.present = present;
    /** @type {string[]} Packed drawings, the nearest last. */
    this.past = [];
    /** @type {string[]} */
    this.future = [];
    /** @type {unknown} */
    this.group = null;
    /** @type {import("./board.js").Camera | null} */
    this.camera = null;
  }

  /**
   * @param {any} stored What `stored` gave.
   * @returns {History | null} Null if there is none, or it is damaged: the graph itself is kept apart from it.
   */
  static from(stored) {
    try {
      const { present, past, future, camera } = stored;
      return Object.assign(new History(unpack(present)), { past: [...past], future: [...future], camera });
    } catch {
      return null;
    }
  }

  /** @returns {object} The history as plain data. Past a generous size, the farthest steps are left out. */
  get stored() {
    let room = STORED_CHARACTERS;
    /** @type {(steps: string[]) => string[]} */
    const nearest = (steps) => steps.slice(steps.findLastIndex((step) => (room -= step.length) < 0) + 1);
    return {
      present: pack(this.present),
      past: nearest(this.past),
      future: nearest(this.future),
      camera: this.camera,
    };
  }

  /**
   * @param {Drawing} next
   * @param {unknown} [group] Successive edits of one group are undone together.
   */
  record(next, group = null) {
    const [before, after] = [pack(this.present), pack(next)];
    this.present = next;
    if (before === after) return;
    if (group === null || group !== this.group) this.past = [...this.past.slice(1 - MOST_STEPS), before];
    this.group = group;
    this.future = [];
    if (this.past.at(-1) !== after) return;
    this.past.pop();
    this.group = null;
  }

  /** @param {boolean} forwards */
  undoOrRedo(forwards) {
    const [from, to] = forwards ? [this.future, this.past] : [this.past, this.future];
    if (!from.length) return;
    to.push(pack(this.present));
    this.present = unpack(from.pop());
    this.group = null;
  }
}
