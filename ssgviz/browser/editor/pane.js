// The text beside the canvas, with line numbers, marks and the reason for a mark.

import { button, element } from "../common/dom.js";
import { arcKey, pairs, textOf } from "./drawing.js";
import { quoted } from "./grammar.js";
import { readPasted } from "./pasting.js";
import { counted } from "./tools.js";

/** @import {Drawing, Line} from "./drawing.js" */
/** @import {Editor, Selection} from "./editor.js" */

/**
 * A pasted text that could not be read, and why. `answers` pairs words with what they tell the reader.
 * @typedef {object} Mending
 * @property {import("./pasting.js").Paste} paste
 * @property {string} error
 * @property {number | null} line From 1.
 * @property {[string, object][]} answers
 */

const MOST_MARKS = 300;
const PAUSE_MILLISECONDS = 500; // in the typing, after which a mended paste is read again

/**
 * @param {Line | undefined} line
 * @returns {{nodes: string[], arcs: string[]}} What it stands for on the canvas.
 */
function partsOf(line) {
  const inForce = line?.inForce ?? [];
  return {
    nodes: inForce.flatMap((statement) => (statement.kind === "node" ? [statement.id] : [])),
    arcs: inForce.flatMap((statement) =>
      statement.kind === "chain" ? pairs(statement.names).map(([tail, head]) => arcKey(tail, head)) : [],
    ),
  };
}

export class Pane {
  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    /** @type {{before: Drawing, head: string, tail: string} | null} The text before and after a paste. */
    this.pasting = null;
    /** @type {Mending | null} */
    this.mending = null;
    this.answers = element("span.ssg-choices");
    const typed = (/** @type {InputEvent} */ event) => event.isComposing || this.#typed();
    const moved = () => this.#followCaret();
    this.area = element("textarea.ssg-text", {
      "aria-label": "The graph as text",
      "aria-describedby": "ssg-grammar ssg-fault",
      wrap: "off",
      spellcheck: "false",
      autocapitalize: "off",
      autocomplete: "off",
      onbeforeinput: (/** @type {InputEvent} */ event) => this.#willChange(event),
      oninput: typed,
      oncompositionend: typed,
      onkeyup: moved,
      onclick: moved,
      onscroll: () => (this.backdrop.style.translate = `0 ${-this.area.scrollTop}px`),
    });
    this.numbers = element("div.ssg-line-numbers");
    this.marks = element("div");
    this.backdrop = element("div.ssg-backdrop", { "aria-hidden": "true" }, this.marks, this.numbers);
    this.fault = element("span", { id: "ssg-fault", role: "status" });
    this.addButton = element("button.ssg-button", { type: "button", onclick: () => editor.addUnknown() });
    this.trouble = element("div.ssg-trouble", {}, this.fault, this.addButton, this.answers);
    this.reported = element("div.ssg-report", { role: "status" });
    this.counts = element("span");
    const code = (/** @type {string} */ text) => element("code", {}, text);
    this.root = element(
      "div.ssg-text-pane",
      { "data-writes-document": "" },
      element(
        "p.ssg-grammar",
        { id: "ssg-grammar" },
        code("a: 2"),
        " is a node of weight 2",
        element("br"),
        code("a: 2 value 5"),
        " and of value 5 (★5)",
        element("br"),
        code("a -> b"),
        " taking a requires b",
      ),
      element(
        "div.ssg-page",
        {},
        element("div.ssg-lines", {}, this.backdrop, this.area),
        this.reported,
        this.trouble,
      ),
      element(
        "div.ssg-counts",
        {},
        this.counts,
        button("Tidy the layout", "", () => editor.tidy(), "Tidy the layout"),
      ),
    );
  }

  /** @returns {number} From 0. */
  get caretLine() {
    return this.area.value.slice(0, this.area.selectionEnd).split("\n").length - 1;
  }

  /**
   * @param {Drawing} drawing
   * @param {Selection} selection
   * @param {boolean} [undone] Whether this is an undo or a redo, which takes the caret to what it changed.
   */
  show(drawing, selection, undone = false) {
    const { lines, unknown } = drawing;
    const text = textOf(drawing);
    this.#write(text, undone);
    this.counts.textContent = `${counted(drawing.nodes.size, "node")}, ${counted(drawing.arcs.size, "arc")}`;
    if (text !== this.reportedText) this.reported.replaceChildren();
    if (this.count !== lines.length) this.numbers.textContent = lines.map((_, i) => i + 1).join("\n");
    this.count = lines.length;
    this.root.style.setProperty("--ssg-digits", Math.max(2, String(lines.length).length));

    const indices = [...lines.keys()];
    const mending = this.#stillPasted(text) ? this.mending : null;
    const faulty = indices.filter((i) => (mending ? i + 1 === mending.line : lines[i].fault));
    const chosen = indices.filter((i) => {
      const { nodes, arcs } = partsOf(lines[i]);
      return nodes.some((id) => selection.nodes.has(id)) || arcs.some((key) => selection.arcs.has(key));
    });
    /** @type {(found: number[], kind: string) => HTMLElement[]} */
    const marks = (found, kind) =>
      found
        .slice(0, MOST_MARKS)
        .map((i) => element(`div.ssg-mark.ssg-${kind}`, { style: `--ssg-line: ${i}` }));
    this.marks.replaceChildren(...marks(chosen, "chosen"), ...marks(faulty, "faulty"));
    if (chosen.length && document.activeElement !== this.area) this.#reveal(chosen[0]);

    const shown = faulty.includes(this.caretLine) ? this.caretLine : faulty[0];
    const others = faulty.length > 1 ? ` ${faulty.length} lines are marked.` : "";
    const own = faulty.length ? `Line ${shown + 1}: ${lines[shown].fault}.${others}` : "";
    const reason = mending ? `${mending.error}.` : own;
    this.answers.hidden = !mending;
    if (this.fault.textContent !== reason) this.fault.textContent = reason;
    this.trouble.classList.toggle("ssg-faulty", Boolean(reason));
    this.area.setAttribute("aria-invalid", Boolean(reason));
    this.addButton.hidden = !unknown.length || Boolean(mending);
    this.addButton.textContent = `Add ${unknown.length === 1 ? quoted(unknown[0]) : `${unknown.length} nodes`} with weight 1`;
  }

  /**
   * Says how a pasted text was read, until the text changes.
   * @param {string} heading
   * @param {string[]} notices
   * @param {() => void} [keep] Puts back the text as it was pasted.
   */
  report(heading, notices, keep) {
    /** @type {(label: string, action: () => void) => HTMLElement} */
    const choice = (label, action) =>
      element("button.ssg-button", { type: "button", onclick: () => (action(), this.area.focus()) }, label);
    this.reportedText = this.area.value;
    this.reported.replaceChildren(
      element("div", {}, element("b", {}, heading), ...notices.map((notice) => element("p", {}, notice))),
      element(
        "div.ssg-choices",
        {},
        choice("OK", () => this.reported.replaceChildren()),
        ...(keep ? [choice("Keep as text instead", keep)] : []),
      ),
    );
  }

  /** @param {Mending | null} mending Its reason takes the place of the grammar's, which is not the paste's. */
  mend(mending) {
    const { editor } = this;
    this.mending = mending;
    const choices = (mending?.answers ?? []).map(([words, answer]) => {
      const paste = { ...mending.paste, answers: [...(mending.paste.answers ?? []), answer] };
      return element(
        "button.ssg-button",
        { type: "button", onclick: () => readPasted(editor, paste) },
        words,
      );
    });
    this.answers.replaceChildren(...choices);
    this.show(editor.drawing, editor.selection);
  }

  /** @type {(text: string) => boolean} Whether the text differs from what it was only within the paste. */
  #stillPasted(text) {
    const { head, tail } = this.mending?.paste ?? {};
    const within = head !== undefined && text.length > head.length + tail.length;
    return within && text.startsWith(head) && text.endsWith(tail);
  }

  /** @param {InputEvent} event */
  #willChange({ inputType }) {
    const { area, editor } = this;
    const [head, tail] = [area.value.slice(0, area.selectionStart), area.value.slice(area.selectionEnd)];
    this.pasting = inputType === "insertFromPaste" ? { before: editor.drawing, head, tail } : null;
    if (this.pasting) editor.undoGroup("paste"); // so that it is undone apart from what was typed before
  }

  #typed() {
    const { editor, pasting } = this;
    const { value } = this.area;
    this.pasting = null;
    editor.retype(value, this.caretLine, Boolean(pasting));
    clearTimeout(this.timer);
    /** @type {(paste: Omit<import("./pasting.js").Paste, "text">) => void} */
    const read = (paste) =>
      readPasted(editor, {
        ...paste,
        text: value.slice(paste.head.length, value.length - paste.tail.length),
      });
    const all = pasting && !pasting.head && !pasting.tail;
    if (this.#stillPasted(value) && !all) {
      this.timer = setTimeout(() => this.mending && read(this.mending.paste), PAUSE_MILLISECONDS);
      return;
    }
    this.mending = null;
    if (!pasting) return;
    editor.undoGroup("paste");
    read(pasting);
  }

  /** @type {(text: string, undone: boolean) => void} The caret keeps its line and column. */
  #write(text, undone) {
    const { area } = this;
    const { value: old, scrollTop, selectionEnd } = area;
    if (text === old) return;
    const [line, column] = [this.caretLine, old.slice(0, selectionEnd).split("\n").at(-1).length];
    const lines = text.split("\n");
    let caret =
      lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, 0) +
      Math.min(column, lines[line]?.length ?? 0);
    if (selectionEnd === old.length) caret = text.length;
    if (undone) {
      let same = 0;
      while (same < Math.min(old.length, text.length) && old.at(-1 - same) === text.at(-1 - same)) same++;
      caret = text.length - same;
    }
    area.value = text;
    area.setSelectionRange(caret, caret);
    area.scrollTop = scrollTop;
    if (undone) this.#reveal(this.caretLine);
  }

  /** @param {number} line */
  #reveal(line) {
    const { area } = this;
    const height = parseFloat(getComputedStyle(area).lineHeight);
    area.scrollTop = Math.min(
      line * height,
      Math.max(area.scrollTop, (line + 2) * height - area.clientHeight),
    );
  }

  #followCaret() {
    // While an input method composes, the pane is ahead of the drawing and must not be written to.
    if (this.area.value !== textOf(this.editor.drawing)) return;
    const { nodes, arcs } = partsOf(this.editor.drawing.lines[this.caretLine]);
    this.editor.select(nodes, arcs);
  }
}
