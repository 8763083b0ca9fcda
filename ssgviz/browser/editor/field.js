// @ts-check
// Typing a name, a weight or a value on the node itself. Each key takes effect at once; Escape takes it all back.

import { element } from "../common/dom.js";
import { renamed, withLabel, withValues, withWeights } from "./edits.js";
import { partsOf } from "./gestures.js";
import { quoted, readAmount } from "./grammar.js";

/** @import {Drawing} from "./drawing.js" */
/** @import {Editor} from "./editor.js" */

/** @typedef {"name" | "weight" | "value"} Part */
/** @type {Part[]} */
const PARTS = ["name", "weight", "value"]; // in the order of Tab
const NEXT = { name: "Tab goes on to the weight.", weight: "Tab goes on to the value.", value: "" };

export class Field {
  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    /** @type {{part: Part, ids: string[], base: Drawing} | null} */
    this.typing = null;
    this.input = element("input.ssg-field", {
      type: "text",
      hidden: "",
      spellcheck: "false",
      "data-writes-document": "",
      autocomplete: "off",
      autocapitalize: "off",
      oninput: () => this.#apply(),
      onblur: () => this.close(),
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.#key(event),
    });
  }

  /** @param {Part} part Of the selected nodes. What it holds is selected, so that typing replaces it. */
  open(part) {
    const { input, editor } = this;
    const ids = [...editor.selection.nodes];
    if (!ids.length || (part === "name" && ids.length > 1)) return;
    editor.reveal(ids[0]);
    const { id, label, weight, value = "" } = editor.drawing.nodes.get(ids[0]);
    this.typing = { part, ids, base: editor.drawing };
    Object.assign(input, {
      hidden: false,
      value: { name: label ?? id, weight, value }[part],
      placeholder: part === "value" ? part : "",
      inputMode: part === "name" ? "text" : "decimal",
    });
    input.setAttribute("aria-label", part[0].toUpperCase() + part.slice(1));
    input.setAttribute("aria-invalid", "false");
    this.follow();
    input.focus({ preventScroll: true });
    input.select();
  }

  close() {
    if (!this.typing) return;
    if (this.editor.notice.textContent === NEXT[this.typing.part]) this.editor.say("");
    this.typing = null;
    if (document.activeElement === this.input) this.editor.player.root.focus({ preventScroll: true });
    this.input.hidden = true;
  }

  /** Keeps the input over its part of the node as the camera moves. */
  follow() {
    if (!this.typing) return;
    const { player, sketched, selection } = this.editor;
    const item = sketched.ids.indexOf([...selection.nodes][0]);
    const { closeUp, root } = player.graph;
    const near = closeUp?.root.hidden === false && closeUp.items.includes(item);
    const { items, look, viewport, surface } = near ? closeUp.canvas : player.graph.canvas;
    const box = items[near ? closeUp.items.indexOf(item) : item];
    if (!box) return;
    const { scale } = viewport;
    const size = Math.max(14, look.font * scale);
    const { part } = this.typing;
    const naming = part === "name";
    const [from, to] = partsOf(box, look)[part];
    const divider = viewport.toScreen({ x: box.x - box.width / 2 + (naming ? to : from), y: box.y });
    const [pane, whole] = [surface.getBoundingClientRect(), root.getBoundingClientRect()];
    const letters = Math.max(this.input.value.length, part === "value" ? part.length : 0);
    const width = Math.min(300, Math.max((to - from) * scale, (letters * 0.58 + 1.1) * size));
    const height = Math.max(24, look.height * scale);
    /** @type {(value: number, most: number) => string} */
    const within = (value, most) => `${Math.max(0, Math.min(value, most))}px`;
    Object.assign(this.input.style, {
      left: within(pane.left - whole.left + divider.x - (naming ? width : 0), whole.width - width),
      top: within(pane.top - whole.top + divider.y - height / 2, whole.height - height),
      width: `${width}px`,
      height: `${height}px`,
      fontSize: `${size}px`,
      fontWeight: naming ? "bold" : "normal",
    });
  }

  /** @param {boolean} [undone] */
  #apply(undone = false) {
    const { editor, typing } = this;
    const { part, ids, base } = typing;
    const text = this.input.value.trim();
    let [next, chosen, fault] = [base, ids, ""];
    if (undone || !text) next = part === "value" && !undone ? withValues(base, new Set(ids)) : base;
    else if (part !== "name") {
      const { parseError } = readAmount(text);
      if (parseError) fault = `The ${part} ${parseError}.`;
      else if (part === "value") next = withValues(base, new Set(ids), text);
      else next = withWeights(base, new Set(ids), () => text);
    } else if (base.nodes.get(ids[0]).label) next = withLabel(base, ids[0], text);
    else if (text !== ids[0] && base.nodes.has(text)) fault = `Another node is called ${quoted(text)}.`;
    else [next, chosen] = [renamed(base, ids[0], text), [text]];
    this.input.setAttribute("aria-invalid", String(Boolean(fault)));
    editor.commit(next, { group: typing, nodes: chosen });
    editor.say(fault || NEXT[part]);
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (event.isComposing || !["Enter", "Escape", "Tab"].includes(event.key)) return;
    event.preventDefault();
    const { part } = this.typing;
    if (event.key === "Escape") this.#apply(true);
    this.close();
    this.editor.tools.fresh = null;
    const following = PARTS[PARTS.indexOf(part) + (event.shiftKey ? -1 : 1)];
    if (event.key === "Tab" && following) this.open(following);
  }
}
