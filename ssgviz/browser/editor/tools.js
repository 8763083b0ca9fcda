// @ts-check
// What can be done to the selection, by a button or a key, and the hints that say what else can be done.

import { button, element, icon, REDO_ICON, UNDO_ICON } from "../common/dom.js";
import { recall, remember } from "../store/storage.js";
import { arcKey } from "./drawing.js";
import { reversed, stepped, withWeights, without } from "./edits.js";

/** @import {Editor, Selection} from "./editor.js" */

const TEXT_IS_OPEN = "ssgviz-text-pane";
/** @type {Record<string, number[]>} */
const NUDGES = { ArrowLeft: [-10, 0], ArrowRight: [10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] };

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export class Tools {
  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    /** @type {Selection | null} That of a node which was just added. Any letter then starts its name. */
    this.fresh = null;
    const nodes = () => editor.selection.nodes.size;
    /** @type {[HTMLElement, () => unknown][]} Each with whether it has anything to work on. */
    this.buttons = [
      [button("Weight down", "↓", () => this.#stepWeights(-1), icon("M6 12h12")), nodes],
      [button("Type the weight", "a digit", () => editor.field.open("weight"), "Weight"), nodes],
      [button("Weight up", "↑", () => this.#stepWeights(1), icon("M6 12h12M12 6v12")), nodes],
      [button("Rename", "F2", () => editor.field.open("name"), "Rename"), () => nodes() === 1],
      [
        button("Reverse the selected arcs", "R", () => this.#reverse(), "Reverse"),
        () => this.#reversible.length,
      ],
      [button("Delete the selection", "Delete", () => this.#remove(), "Delete"), () => true],
    ];
    const about = { role: "toolbar", "aria-label": "The selection", hidden: "" };
    this.root = element("div.ssg-toolbar", about, ...this.buttons.map(([made]) => made));
    // After a click the keys should still work on the graph.
    this.root.addEventListener("mousedown", (/** @type {Event} */ event) => event.preventDefault());

    const twice = matchMedia("(pointer: coarse)").matches ? "Double-tap" : "Double-click";
    const hints = [
      ["Drag a number", "to change it"],
      [twice, "to add a node"],
      ["Drag from a rim", "to add an arc"],
    ];
    /** @type {(hints: string[][]) => HTMLElement[]} */
    const spans = (hints) =>
      hints.map(([how, what]) => element("span", {}, element("b", {}, how), ` ${what}`));
    const whenFolded = [
      ["Click a group", "to see and change its nodes"],
      ["Choose Each node", "to draw"],
    ];
    this.hints = [
      element("p.ssg-hints", {}, ...spans(hints)),
      element("p.ssg-hints.ssg-group-hints", {}, ...spans(whenFolded)),
    ];
    const invitation = element("b", {}, `${twice} anywhere to add a node`);
    this.welcome = element("p.ssg-welcome", { hidden: "" }, invitation, "or type or paste the graph as text");

    this.text = button(
      "The graph as text, beside the drawing",
      "T",
      () => this.openText(!this.textIsOpen),
      "Text",
    );
    const undo = (/** @type {boolean} */ forwards) => () => editor.graph.undoOrRedo(forwards);
    const history = element(
      "span.ssg-stepper.ssg-projector-only",
      {},
      button("Undo the last change", "", undo(false), icon(UNDO_ICON)),
      button("Redo the last change", "", undo(true), icon(REDO_ICON)),
    );
    editor.player.header.editing.append(history, this.text);
    this.textIsOpen = false;
    this.openText(Boolean(recall(TEXT_IS_OPEN, ["sessionStorage"])));
  }

  /** @param {boolean} open */
  openText(open) {
    const { player, saved, selection, pane } = this.editor;
    this.textIsOpen = open;
    remember(TEXT_IS_OPEN, open, ["sessionStorage"]);
    this.text.setAttribute("aria-pressed", String(open));
    player.root.classList.toggle("ssg-with-text", open);
    if (open && saved) pane.show(saved, selection);
  }

  update() {
    const { selection, saved } = this.editor;
    this.root.hidden = !selection.nodes.size && !selection.arcs.size;
    this.editor.player.root.classList.toggle("ssg-selecting", !this.root.hidden);
    if (!this.root.hidden) for (const [made, useful] of this.buttons) made.hidden = !useful();
    this.welcome.hidden = saved.nodes.size > 0;
  }

  /** @type {(event: KeyboardEvent) => boolean} Whether the key had a use. The player gets all others. */
  press(event) {
    const { editor } = this;
    const { key, shiftKey } = event;
    const { nodes, arcs } = editor.selection;
    const command = (event.ctrlKey || event.metaKey) && !event.altKey;
    const onGraph = event.target === editor.player.root;
    const naming = this.fresh === editor.selection && /^\p{L}$/u.test(key);
    if (!command && nodes.size && !editor.player.prediction.on && (naming || /^[\d.]$/.test(key))) {
      editor.field.open(naming ? "name" : "weight"); // it takes the focus now, and so the character too
      return true;
    }
    let action = null;
    if (command) action = onGraph && /^a$/i.test(key) && (() => editor.select(editor.saved.nodes.keys()));
    else if (key === "Escape" && editor.gestures.some((gestures) => gestures.cancel())) action = () => {};
    else if (/^t$/i.test(key)) action = () => this.openText(!this.textIsOpen);
    else if (/^n$/i.test(key)) action = () => this.#selectNext(shiftKey ? -1 : 1);
    else if (!nodes.size && !arcs.size) return false;
    else if (key === "Delete" || key === "Backspace") action = () => this.#remove();
    else if (key === "Escape") {
      editor.select([]);
      return !editor.player.timeline.aside; // which it leaves at the same time
    } else if (/^r$/i.test(key)) action = () => this.#reverse();
    else if (!nodes.size) return false;
    else if (key === "F2") action = () => editor.field.open(nodes.size > 1 ? "weight" : "name");
    else if (key === "Enter" && onGraph)
      action = () => editor.player.graph.pick(editor.reveal([...nodes][0]));
    else if (key in NUDGES && shiftKey)
      action = () =>
        editor.move(editor.shifted({ x: NUDGES[key][0], y: NUDGES[key][1] }), editor.undoGroup("nudge"));
    else if (key === "ArrowUp" || key === "ArrowDown")
      action = () => this.#stepWeights(key === "ArrowUp" ? 1 : -1);
    if (!action) return false;
    event.preventDefault();
    action();
    return true;
  }

  /** @param {number} direction */
  #selectNext(direction) {
    const { editor } = this;
    const ids = [...editor.saved.nodes.keys()];
    const place = ids.findIndex((id) => editor.selection.nodes.has(id));
    const id = ids.at((Math.max(place, Math.min(0, -direction)) + direction) % ids.length);
    if (id === undefined) return;
    editor.reveal(id);
    editor.select([id]);
    editor.player.root.focus({ preventScroll: true });
    const { label, weight } = editor.saved.nodes.get(id);
    editor.say(`${label ?? id} weighs ${weight}. ↑ and ↓ change that.`);
  }

  /** @param {number} steps */
  #stepWeights(steps) {
    const { editor } = this;
    const next = withWeights(editor.drawing, editor.selection.nodes, (weight) =>
      stepped(weight, steps, editor.served.decimals),
    );
    editor.say("");
    editor.commit(next, { group: editor.undoGroup("weight") });
  }

  #remove() {
    const { drawing, selection } = this.editor;
    this.editor.commit(without(drawing, selection.nodes, selection.arcs));
  }

  /** @returns {string[][]} The selected arcs and those between selected nodes, but no two-way pair. */
  get #reversible() {
    const [{ nodes, arcs }, all] = [this.editor.selection, this.editor.saved.arcs];
    return [...all]
      .filter(([key, [tail, head]]) => arcs.has(key) || (nodes.has(tail) && nodes.has(head)))
      .map(([, arc]) => arc)
      .filter(([tail, head]) => !all.has(arcKey(head, tail)));
  }

  #reverse() {
    const { editor } = this;
    const [{ nodes, arcs }, turned] = [editor.selection, this.#reversible];
    if (!turned.length)
      return editor.say(arcs.size ? "These nodes are joined both ways already." : "Select an arc first.");
    const next = reversed(editor.drawing, new Set(turned.map(([tail, head]) => arcKey(tail, head))));
    editor.commit(next, { nodes, arcs: arcs.size ? turned.map(([tail, head]) => arcKey(head, tail)) : [] });
  }
}
