// The editor: a canvas and a text pane over one drawing, its history, and keeping both in the graph's record.

import { element } from "../common/dom.js";
import { Board } from "./board.js";
import { fromGraph, toGraph } from "./drawing.js";
import { moved, retyped, withBudget, withNodes } from "./edits.js";
import { Field } from "./field.js";
import { withAllPlaced } from "./geometry.js";
import { Gestures } from "./gestures.js";
import { History } from "./history.js";
import { Pane } from "./pane.js";
import { changedFields, matches, placesOf } from "./served.js";
import { Tools, counted, hints, pressKey } from "./tools.js";

/** @import {Look} from "../player/types.js" */
/** @import {Layout} from "./board.js" */
/** @import {Drawing, Graph} from "./drawing.js" */
/** @import {Served} from "./served.js" */
/**
 * @typedef {object} Host
 * @property {(id: string) => import("../store/store.js").Fields | undefined} stored A record.
 * @property {(id: string, values: object) => void} write Changes some of a record's fields.
 * @property {(id: string, received: number) => boolean} isBehind Whether the session's graph is out of date.
 * @property {(kind: string, payload: object) => Promise<any>} ask See session/drawing.py. Null is no answer.
 */

const PAUSE_MILLISECONDS = 1000; // a longer pause starts a new step of undo

export class Editor {
  /**
   * @param {HTMLElement} parent
   * @param {object} options vis-network's.
   * @param {Host} host
   */
  constructor(parent, options, host) {
    this.host = host;
    /** @type {Served} */
    this.served = null;
    /** @type {History} */
    this.history = null;
    this.historyRevision = ""; // the revision of the stored history that `history` continues
    /** @type {{drawing: Drawing, group: unknown} | null} */
    this.tidying = null;
    this.latest = { kind: "", time: 0 };
    this.noticeTimer = 0;

    this.board = new Board(options);
    this.field = new Field(this);
    this.pane = new Pane(this);
    this.tools = new Tools(this);
    this.gestures = new Gestures(this);
    this.board.onDraw = () => this.field.follow();
    this.board.onReframe = () => this.#saveCamera();
    this.notice = element("p.ssg-notice", { role: "status" });
    this.welcome = element(
      "p.ssg-welcome",
      {},
      element("b", {}, "Double-click anywhere to add a node"),
      "or type or paste the graph as text",
    );
    const about = {
      tabindex: 0,
      role: "application",
      "aria-label": "Drawing. The text after it holds the same graph.",
      "aria-describedby": "ssg-hints",
    };
    this.stage = element(
      "div.ssg-board",
      about,
      this.board.surface,
      this.welcome,
      this.field.input,
      this.notice,
    );
    const onkeydown = (/** @type {KeyboardEvent} */ event) => pressKey(this, event);
    this.root = element(
      "div.ssg.ssg-editor",
      { onkeydown },
      this.tools.root,
      this.stage,
      this.pane.root,
      hints(),
    );
    this.root.editor = this;
    parent.append(this.root);
  }

  /** @returns {Drawing} */
  get drawing() {
    return this.history.present;
  }

  /**
   * @param {Served} served
   * @param {Look} look
   */
  load(served, look) {
    const { board } = this;
    const { record, graph, budget, layout } = served;
    const opened = record !== this.served?.record;
    const theirs = () => fromGraph(graph, budget, placesOf(layout));
    if (opened) this.#saveCamera();
    this.served = served;
    board.look = { ...look, plain: served.plain, chosen: served.chosen };
    board.short = { names: new Map(layout.names), weights: new Map(layout.weights) };
    const stored = this.host.stored(record)?.history;
    const taken = opened || (stored && stored.revision !== this.historyRevision); // or another tab has edited it
    if (taken) {
      this.field.close();
      this.history = History.from(stored?.value) ?? new History(theirs());
      this.historyRevision = stored?.revision ?? "";
      this.tidying = null;
      board.selection = { nodes: new Set(), arcs: new Set() };
    }
    const current = !this.host.isBehind(record, served.received);
    const replaced = current && !matches(served, this.drawing);
    const budgetChanged = current && ![null, budget].includes(this.drawing.budget);
    if (replaced || budgetChanged) {
      this.field.close();
      this.history.record(replaced ? theirs() : withBudget(this.drawing, budget));
    }
    if (opened || replaced) board.rememberBends(layout);
    if (taken || replaced || budgetChanged) this.#render();
    else if (!board.animation) board.show();
    if (replaced || (opened && !this.history.camera)) board.fit();
    else if (opened) board.camera = this.history.camera;
  }

  destroy() {
    this.#saveCamera();
    clearTimeout(this.noticeTimer);
    this.board.destroy();
    this.root.remove();
  }

  /**
   * @param {Drawing} next
   * @param {{group?: unknown, nodes?: Iterable<string>, arcs?: Iterable<string>, from?: Drawing}} [how]
   *   Its step of undo, what to select, and the drawing that it was made from.
   * @returns {boolean} False if it is too large.
   */
  commit(next, { group, nodes, arcs, from = this.drawing } = {}) {
    const [{ board, drawing: before }, { limits }] = [this, this.served];
    if (next.nodes.size > limits.nodes || next.arcs.size > limits.arcs) return this.#refuse();
    this.history.record(
      withAllPlaced(next, board.measure(next), board.measure(from), board.view, board.look.height),
      group,
    );
    if (nodes || arcs) board.selection = { nodes: new Set(nodes), arcs: new Set(arcs) };
    this.#save(before);
    this.#render();
    return true;
  }

  /** @param {boolean} forwards */
  undoOrRedo(forwards) {
    const before = this.drawing;
    this.field.close();
    this.tidying = null;
    this.history.undoOrRedo(forwards);
    this.#save(before);
    this.#render(true);
    if (before.nodes.size && this.#hidden().length > this.drawing.nodes.size / 2)
      this.board.glideTo(this.drawing);
  }

  /**
   * @param {string} kind
   * @returns {unknown} The same group for edits of one kind that come without a pause.
   */
  undoGroup(kind) {
    if (kind !== this.latest.kind || Date.now() - this.latest.time > PAUSE_MILLISECONDS)
      this.latest = { kind, time: 0 };
    return Object.assign(this.latest, { time: Date.now() });
  }

  /** @param {string} text Shown on the canvas for a while. */
  say(text) {
    this.notice.textContent = text;
    clearTimeout(this.noticeTimer);
    this.noticeTimer = setTimeout(() => (this.notice.textContent = ""), 6000);
  }

  /** @type {(nodes: Iterable<string>, arcs?: Iterable<string>) => void} */
  select(nodes, arcs) {
    this.board.selection = { nodes: new Set(nodes), arcs: new Set(arcs) };
    this.latest.kind = this.latest.kind.startsWith("line") ? this.latest.kind : "";
    this.board.redraw();
    this.pane.show(this.drawing, this.board.selection);
    this.tools.update();
  }

  addUnknown() {
    this.#commitText(withNodes(this.drawing, this.drawing.unknown), {});
    this.pane.area.focus();
  }

  /** @type {(text: string, line: number) => void} */
  retype(text, line) {
    const { nodes, arcs, characters } = this.served.limits;
    if (text.length > characters || text.split("\n").length > 2 * (nodes + arcs)) this.#refuse();
    else this.#commitText(retyped(this.drawing, text), this.undoGroup(`line ${line}`));
  }

  /** @param {unknown} [group] */
  async tidy(group) {
    const request = (this.tidying = { drawing: this.drawing, group });
    const layout = await this.host.ask("layout", { graph: toGraph(this.drawing, false) });
    if (request !== this.tidying || !this.root.isConnected) return;
    if (layout) this.#takeLayout(layout);
    else this.say("Tidying needs the server, which does not answer. Your edits are kept.");
  }

  /** @param {Drawing} before */
  #save(before) {
    const { record, creates } = this.served;
    const first = this.host.stored(record) ? {} : creates;
    this.history.camera = this.board.camera;
    this.host.write(record, {
      ...first,
      ...changedFields(before, this.drawing),
      history: this.history.stored,
    });
    this.historyRevision = this.host.stored(record).history.revision;
  }

  #saveCamera() {
    const stored = this.served && this.host.stored(this.served.record);
    if (stored && (stored.history?.revision ?? "") === this.historyRevision) this.#save(this.drawing);
  }

  /** @type {(next: Drawing, group: unknown) => void} A graph that comes all at once, with no places, is laid out. */
  #commitText(next, group) {
    const before = this.drawing;
    if (!this.commit(next, { group })) return;
    /** @type {(kind: "nodes" | "arcs") => string[]} */
    const added = (kind) => [...next[kind].keys()].filter((key) => !before[kind].has(key));
    const renaming = next.nodes.size === before.nodes.size && added("nodes").length === 1;
    const mostlyNew = ["nodes", "arcs"].some((kind) => added(kind).length > Math.max(2, next[kind].size / 2));
    const hidden = new Set(this.#hidden());
    if (renaming) return;
    if (mostlyNew && !next.lines.some(({ parsed }) => parsed?.at)) this.tidy(group);
    else if (added("nodes").some((id) => hidden.has(id))) this.board.glideTo(this.drawing);
  }

  /** @param {Layout} layout */
  #takeLayout(layout) {
    const [before, { drawing, group }] = [this.drawing, this.tidying];
    const places = new Map([...placesOf(layout)].filter(([id]) => before.nodes.has(id)));
    const { boxes } = this.board;
    this.tidying = null;
    this.field.close();
    this.board.rememberBends(layout);
    // If nothing was edited meanwhile, this is the automatic layout again.
    if (before === drawing) {
      this.history.record({ ...moved(before, places), placed: false }, group);
      this.#save(before);
      this.#render();
    } else this.commit(moved(before, places), { group });
    this.board.glideTo(this.drawing, boxes);
  }

  /** @returns {string[]} The nodes that are out of view. */
  #hidden() {
    const { left, right, top, bottom } = this.board.view;
    return [...this.board.boxes]
      .filter(([, { x, y }]) => x < left || x > right || y < top || y > bottom)
      .map(([id]) => id);
  }

  /** @returns {false} */
  #refuse() {
    const { nodes, arcs } = this.served.limits;
    this.#render();
    this.say(
      `That is more than the editor holds: ${counted(nodes, "node")} and ${counted(arcs, "arc")}. Upload it as a file.`,
    );
    return false;
  }

  /** @param {boolean} [undone] */
  #render(undone) {
    const { board, drawing } = this;
    for (const kind of ["nodes", "arcs"])
      board.selection[kind] = new Set([...board.selection[kind]].filter((key) => drawing[kind].has(key)));
    board.show(drawing);
    this.pane.show(drawing, board.selection, undone);
    this.tools.update();
    this.welcome.hidden = drawing.nodes.size > 0;
  }
}
