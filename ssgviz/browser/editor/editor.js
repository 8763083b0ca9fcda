// @ts-check
// Changing the graph on the player's own canvas, or as text beside it. Each edit goes to the graph's document
// at once, and is sketched over the last story until the session has told the run again.

import { BudgetMark } from "./budget.js";
import { element } from "../common/dom.js";
import { arcKey, fieldsOf, fromGraph, toGraph, unpack, withCommentsOf } from "./drawing.js";
import { moved, retyped, withBudget, withNodes } from "./edits.js";
import { Field } from "./field.js";
import { Gestures } from "./gestures.js";
import { readLine } from "./grammar.js";
import { Pane } from "./pane.js";
import { sketchOf } from "./sketch.js";
import { Tools, counted } from "./tools.js";

/** @import {Player} from "../player/player.js" */
/** @import {Frame, Picture, Point} from "../player/types.js" */
/** @import {GraphDocument} from "../store/document.js" */
/** @import {Drawing, Graph} from "./drawing.js" */
/** @import {Sketch} from "./sketch.js" */
/** @typedef {{nodes: Set<string>, arcs: Set<string>}} Selection */
/**
 * @typedef {object} Served As in session/views/editing.py.
 * @property {string} record
 * @property {number} received
 * @property {Graph} graph
 * @property {string} budget As it was typed.
 * @property {string} amount What that comes to.
 * @property {number} decimals The most that any weight has.
 * @property {{nodes: number, arcs: number, characters: number}} limits
 */
/**
 * @typedef {object} Host
 * @property {(id: string) => GraphDocument} document
 * @property {(id: string, received: number) => boolean} isBehind Whether the session's graph is out of date.
 * @property {(kind: string, details: object) => Promise<any>} ask Null is no answer.
 */

const PAUSE_MILLISECONDS = 1000; // a longer pause starts a new step of undo

/** @type {(graph: Graph) => string} */
const textFor = ({ nodes, arcs }) =>
  JSON.stringify([
    nodes.map(({ key, id, weight, label, value, x, y }) => [key, id, weight, label, value, x, y]),
    arcs,
  ]);

export class Editor {
  /**
   * @param {Player} player
   * @param {Host} host
   */
  constructor(player, host) {
    this.player = player;
    this.host = host;
    /** @type {Served | null} Null while the stage shows a graph that cannot be edited. */
    this.served = null;
    /** @type {Served | null} What the story on screen was told of. */
    this.told = null;
    /** @type {GraphDocument} */
    this.graph = null;
    /** @type {Drawing} As the document has it. */
    this.saved = null;
    this.textRevision = ""; // of the stored text that `saved` continues
    /** @type {Sketch & {of: unknown[]}} */
    this.sketched = null;
    /** @type {Selection} */
    this.selection = { nodes: new Set(), arcs: new Set() };
    /** @type {Map<string, Point> | null} Where the nodes that are being dragged are now. */
    this.dragged = null;
    /** @type {unknown} That of the latest edit. */
    this.group = null;
    /** @type {Map<string, string>} The keys of the lines that were last cut, for when they are pasted. */
    this.cut = new Map();
    this.latest = { kind: "", time: 0 };
    this.noticeTimer = this.drawTimer = 0;
    this.refits = false; // whether the camera takes in the next story's picture

    this.field = new Field(this);
    this.pane = new Pane(this);
    this.tools = new Tools(this);
    this.budgetMarks = player.body.bars.map((bar) => new BudgetMark(this, bar));
    /** @type {Gestures[]} For the whole graph, and for the close-up once there is one. */
    this.gestures = [];
    player.graph.attach = (canvas, pointer) => this.gestures.push(new Gestures(this, canvas, pointer));
    this.notice = element("p.ssg-notice", { role: "status" });
    player.graph.root.append(this.tools.welcome, this.field.input, this.notice);
    player.body.editing.append(...this.tools.hints, this.tools.root);
    player.root.append(this.pane.root);
  }

  /** @returns {Drawing} With each node at its place on screen, so that an edit leaves the others where they are. */
  get drawing() {
    return { ...this.saved, places: new Map([...this.saved.places, ...this.sketched.places]) };
  }

  /** @returns {boolean} Whether a click on a node only selects it. */
  get takesClicks() {
    return Boolean(this.served) && this.tools.textIsOpen;
  }

  /**
   * Takes the graph from the session or, if that is behind, from the document. The caller draws it.
   * @param {Served | null} served
   */
  load(served) {
    const opened = served?.record !== this.served?.record;
    this.served = served;
    this.player.root.classList.toggle("ssg-editable", Boolean(served));
    if (opened) {
      this.field.close();
      [this.selection, this.cut] = [{ nodes: new Set(), arcs: new Set() }, new Map()];
    }
    if (!served) return;
    const { record, graph, received } = served;
    // The text has plain numbers, so a budget such as "300 MB" stands there as what it comes to.
    const inText = (/** @type {string} */ text) =>
      readLine(`budget = ${text}`).parsed ? text : served.amount;
    const budget = inText(served.budget);
    const before = this.saved;
    this.graph = this.host.document(record);
    const taken = opened || this.graph.revision("text") !== this.textRevision; // by Undo, or in another tab
    if (taken) this.saved = this.#stored() ?? (opened ? fromGraph(graph, budget) : before);
    this.textRevision = this.graph.revision("text");
    const current = !this.host.isBehind(record, received);
    if (current && textFor(graph) !== textFor(toGraph(this.saved))) {
      const written = fromGraph(graph, budget);
      this.saved = this.graph.get("text") ? withCommentsOf(written, this.saved) : written;
    }
    const typed = this.graph.get("budget") ?? (current ? budget : this.saved.budget);
    if (![null, inText(typed)].includes(this.saved.budget))
      this.saved = withBudget(this.saved, inText(typed));
    if (opened && !this.saved.nodes.size) this.tools.openText(true);
    if (this.saved === before && !opened) return;
    this.field.close();
    this.refits ||= !opened && !this.saved.places.size && before.places.size > 0;
    this.#showTools(taken && !opened);
  }

  /** @type {(told: {picture: Picture, frame: Frame}) => {picture: Picture, frame: Frame}} For the player to draw. */
  sketch({ picture, frame }) {
    const { player, saved, told, dragged } = this;
    if (!this.served || !told) return { picture, frame };
    const inputs = [picture, saved, dragged, told];
    if (!this.sketched?.of.every((input, at) => input === inputs[at])) {
      const drawing = dragged ? { ...saved, places: new Map([...saved.places, ...dragged]) } : saved;
      this.sketched = { ...sketchOf(picture, told.graph, drawing, player.look), of: inputs };
    }
    const otherBudget = (this.graph.get("budget") ?? this.served.budget) !== told.budget;
    player.root.toggleAttribute("data-outdated", this.sketched.outdated || otherBudget);
    this.budgetMarks.forEach((mark) => mark.show());
    return { picture: this.sketched.picture, frame: this.sketched.frameOf(frame) };
  }

  /** Says that the story on screen is of the graph as it is now. The camera moves only to show what is new. */
  settle() {
    if (this.refits && !this.host.isBehind(this.served.record, this.told.received)) {
      this.refits = false;
      this.player.graph.canvas.fit();
    }
  }

  destroy() {
    cancelAnimationFrame(this.drawTimer);
    clearTimeout(this.noticeTimer);
  }

  /**
   * @param {Drawing} next
   * @param {{group?: unknown, nodes?: Iterable<string>, arcs?: Iterable<string>}} [how] Its step of undo, and
   *   what to select.
   * @returns {boolean} False if it is too large.
   */
  commit(next, { group = null, nodes, arcs } = {}) {
    const [{ player, graph, saved: before }, { limits }] = [this, this.served];
    if (next.nodes.size > limits.nodes || next.arcs.size > limits.arcs) return this.#refuse();
    const [old, fields] = [fieldsOf(before), fieldsOf(next)];
    const changes = Object.entries(fields).filter(
      ([field, value]) => JSON.stringify(value) !== JSON.stringify(old[field]),
    );
    // Undo must find the text as it was, even if the server is away then.
    if (changes.length && graph.get("text") !== old.text) graph.link.write(graph.id, { text: old.text });
    graph.change(Object.fromEntries(changes), "the edit", group);
    [this.saved, this.group, this.textRevision] = [next, group, graph.revision("text")];
    if (nodes || arcs) this.selection = { nodes: new Set(nodes), arcs: new Set(arcs) };
    player.pause();
    const drew = next.nodes.size !== before.nodes.size || next.arcs.size !== before.arcs.size;
    if (drew && player.unstarted) player.showAnswer();
    else if (drew || nodes) player.showGraph();
    else this.#sketchSoon();
    this.#showTools(false, false);
    return true;
  }

  /** @type {(shift: Point) => Map<string, Point>} Where the selected nodes would be after this shift. */
  shifted({ x, y }) {
    const { places } = this.drawing;
    const placed = [...this.selection.nodes].filter((id) => places.has(id));
    return new Map(placed.map((id) => [id, { x: places.get(id).x + x, y: places.get(id).y + y }]));
  }

  /** @type {(places: Map<string, Point>, group?: unknown) => void} */
  move(places, group) {
    this.commit(moved(this.drawing, places), { group });
  }

  /** @param {unknown} [group] Leaves every place to the automatic layout. */
  tidy(group) {
    this.refits = true;
    this.commit({ ...moved(this.saved, this.saved.places), places: new Map() }, { group });
    this.settle();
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
    this.selection = { nodes: new Set(nodes), arcs: new Set(arcs) };
    this.latest.kind = this.latest.kind.startsWith("line") ? this.latest.kind : "";
    this.#showTools();
  }

  /** @param {number} item */
  selectItem(item) {
    const ids = this.idsOf(item);
    if (ids.length) this.select(ids);
  }

  /** @type {(item: number) => string[]} The nodes that an item stands for. A kept run's follow or stand still. */
  idsOf(item) {
    if (!this.served || !this.sketched) return [];
    const { picture, ids } = this.sketched;
    const count = this.told.graph.nodes.length;
    const twins = this.player.host.live.comparing === "same graph";
    const members = picture.nodes[item]?.members ?? [item];
    return members
      .map((v) => ids[v] ?? (twins ? ids[v - count] : undefined))
      .filter((id) => id !== undefined);
  }

  /** @type {(id: string) => number} The item that shows a node, which is brought out of its folded cycle. */
  reveal(id) {
    const [{ graph }, item] = [this.player, this.sketched.ids.indexOf(id)];
    if (graph.canvas.shownAs(item) !== item) graph.unfold(graph.canvas.shownAs(item));
    return item;
  }

  /** @type {(arc: {from: number, to: number}) => string | undefined} */
  keyOf({ from, to }) {
    const [tail, head] = [this.sketched.ids[from], this.sketched.ids[to]];
    return tail === undefined || head === undefined ? undefined : arcKey(tail, head);
  }

  addUnknown() {
    this.#commitText(withNodes(this.drawing, this.saved.unknown), {});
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
    // A comment or a budget is no reason to fix the nodes where they are.
    const same = textFor(toGraph(next)) === textFor(toGraph(before));
    this.#commitText(same ? { ...next, places: this.saved.places } : next, this.undoGroup(`line ${line}`));
  }

  /** @type {(event: KeyboardEvent) => boolean} Whether the key had a use. */
  press(event) {
    return Boolean(this.served) && this.tools.press(event);
  }

  /** @returns {Drawing | null} Null if there is none, or it is damaged: the graph itself is kept apart from it. */
  #stored() {
    try {
      return unpack(this.graph.get("text"));
    } catch {
      return null;
    }
  }

  /** @type {(next: Drawing, group: unknown) => void} A graph that comes all at once, with no places, is laid out. */
  #commitText(next, group) {
    const { nodes, arcs } = this.saved;
    const newNodes = [...next.nodes.keys()].filter((id) => !nodes.has(id)).length;
    const newArcs = [...next.arcs.keys()].filter((key) => !arcs.has(key)).length;
    const renaming = next.nodes.size === nodes.size && newNodes === 1;
    const mostlyNew =
      newNodes > Math.max(2, next.nodes.size / 2) || newArcs > Math.max(2, next.arcs.size / 2);
    const afresh =
      !renaming && mostlyNew && !next.lines.some(({ parsed }) => parsed?.kind === "node" && parsed.at);
    this.refits ||= afresh || next.nodes.size > nodes.size;
    this.commit(afresh ? { ...next, places: new Map() } : next, { group });
  }

  /** @returns {false} */
  #refuse() {
    const { nodes, arcs } = this.served.limits;
    this.#showTools();
    const limits = `${counted(nodes, "node")} and ${counted(arcs, "arc")}`;
    this.say(`That is more than can be drawn: ${limits}. Upload it as a file.`);
    return false;
  }

  /** The edit is sent first, and a burst of edits is drawn once. */
  #sketchSoon() {
    const { player } = this;
    this.sketch({ picture: player.picture, frame: player.shownFrame });
    cancelAnimationFrame(this.drawTimer);
    this.drawTimer = requestAnimationFrame(() => player.showGraph());
  }

  /** @type {(undone?: boolean, redraw?: boolean) => void} */
  #showTools(undone = false, redraw = true) {
    const { saved, selection } = this;
    selection.nodes = new Set([...selection.nodes].filter((id) => saved.nodes.has(id)));
    selection.arcs = new Set([...selection.arcs].filter((key) => saved.arcs.has(key)));
    if (this.tools.textIsOpen) this.pane.show(saved, selection, undone);
    this.tools.update();
    const marked = selection.nodes.size + selection.arcs.size;
    if (redraw && (marked || this.marked)) for (const { canvas } of this.gestures) canvas.viewport.redraw();
    this.marked = marked;
  }
}
