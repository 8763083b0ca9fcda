// The editor: a canvas and a text pane over one drawing, which is kept in the graph's document.

import { element } from "../common/dom.js";
import { Board } from "./board.js";
import { fromGraph, pack, toGraph, unpack } from "./drawing.js";
import { moved, retyped, withBudget, withNodes } from "./edits.js";
import { Field } from "./field.js";
import { withAllPlaced } from "./geometry.js";
import { Gestures } from "./gestures.js";
import { Pane } from "./pane.js";
import { changedFields, matches, placesOf } from "./served.js";
import { Tools, counted, hints, pressKey } from "./tools.js";

/** @import {Look} from "../player/types.js" */
/** @import {Layout} from "./board.js" */
/** @import {Drawing, Graph} from "./drawing.js" */
/** @import {Served} from "./served.js" */
/**
 * @typedef {object} Host
 * @property {(id: string) => import("../store/document.js").GraphDocument} document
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
    /** @type {import("../store/document.js").GraphDocument} */
    this.graph = null;
    /** @type {Drawing} */
    this.drawing = null;
    this.textRevision = ""; // of the stored text that `drawing` continues
    /** @type {unknown} That of the latest edit. */
    this.group = null;
    /** @type {Map<string, string>} The keys of the lines that were last cut, for when they are pasted. */
    this.cut = new Map();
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
      { onkeydown, "data-writes-document": "" },
      this.tools.root,
      this.stage,
      this.pane.root,
      hints(),
    );
    this.root.editor = this;
    parent.append(this.root);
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
    this.graph = this.host.document(record);
    const before = this.drawing;
    const taken = opened || this.graph.revision("text") !== this.textRevision; // by Undo, or in another tab
    if (taken) {
      this.drawing = this.#stored() ?? (opened ? theirs() : before);
      this.textRevision = this.graph.revision("text");
      this.tidying = null;
    }
    if (opened) [board.selection, this.cut] = [{ nodes: new Set(), arcs: new Set() }, new Map()];
    const current = !this.host.isBehind(record, served.received);
    const replaced = current && !matches(served, this.drawing);
    if (replaced) this.drawing = theirs();
    const typed = this.graph.get("budget") ?? (current ? budget : this.drawing.budget);
    if (![null, typed].includes(this.drawing.budget)) this.drawing = withBudget(this.drawing, typed);
    if (opened || replaced) board.rememberBends(layout);
    if (this.drawing !== before) {
      this.field.close();
      this.#render(taken && !opened);
    } else if (!board.animation) board.show();
    const camera = this.graph.get("camera");
    if (replaced || (opened && !camera)) board.fit();
    else if (opened) board.camera = camera;
    else if (taken && before.nodes.size && this.#hidden().length > this.drawing.nodes.size / 2)
      board.glideTo(this.drawing);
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
    const [{ board }, { limits }] = [this, this.served];
    if (next.nodes.size > limits.nodes || next.arcs.size > limits.arcs) return this.#refuse();
    this.#save(
      withAllPlaced(next, board.measure(next), board.measure(from), board.view, board.look.height),
      group,
    );
    if (nodes || arcs) board.selection = { nodes: new Set(nodes), arcs: new Set(arcs) };
    this.#render();
    return true;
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

  /** @type {(text: string, line: number, pasted: boolean) => void} */
  retype(text, line, pasted) {
    const [{ nodes, arcs, characters }, before] = [this.served.limits, this.drawing];
    if (text.length > characters || text.split("\n").length > 2 * (nodes + arcs)) return void this.#refuse();
    const inUse = new Set(before.keys.values());
    const returning = [...this.cut].filter(([, key]) => pasted && !inUse.has(key));
    const next = retyped({ ...before, keys: new Map([...returning, ...before.keys]) }, text);
    if (next.nodes.size < before.nodes.size) this.cut = before.keys;
    this.#commitText(next, this.undoGroup(`line ${line}`));
  }

  /** @param {unknown} [group] */
  async tidy(group) {
    const request = (this.tidying = { drawing: this.drawing, group });
    const layout = await this.host.ask("layout", { graph: toGraph(this.drawing, false) });
    if (request !== this.tidying || !this.root.isConnected) return;
    if (layout) this.#takeLayout(layout);
    else this.say("Tidying needs the server, which does not answer. Your edits are kept.");
  }

  /** @returns {Drawing | null} Null if there is none, or it is damaged: the graph itself is kept apart from it. */
  #stored() {
    try {
      return unpack(this.graph.get("text"));
    } catch {
      return null;
    }
  }

  /** @type {(next: Drawing, group: unknown) => void} */
  #save(next, group) {
    const { graph, drawing: before } = this;
    [this.drawing, this.group] = [next, group];
    const changes = changedFields(before, next);
    if (!Object.keys(changes).length) return;
    // Undo must find the text as it was, even if the server is away then.
    if (graph.get("text") !== pack(before)) graph.link.write(graph.id, { text: pack(before) });
    graph.change(changes, "the edit", group);
    this.textRevision = graph.revision("text");
    this.#saveCamera();
  }

  #saveCamera() {
    if (this.graph?.get("text")) this.graph.link.write(this.graph.id, { camera: this.board.camera });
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
      this.#save({ ...moved(before, places), placed: false }, group);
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
