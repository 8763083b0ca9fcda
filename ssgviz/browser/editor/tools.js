// The row of tools, the line of hints, and the keys.

import { button, element, icon } from "../common/dom.js";
import { move, remove, reverse, reversible, stepWeights } from "./commands.js";

/** @import {Editor} from "./editor.js" */

const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export class Tools {
  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    /** @type {[HTMLButtonElement, () => unknown][]} Each with whether it has anything to work on. */
    this.buttons = [];
    /** @type {(label: string, key: string, path: string, word: string, action: () => void, useful: () => unknown) => HTMLElement} */
    const tool = (label, key, path, word, action, useful) => {
      const made = button(label, key, action, icon(path), ...(word ? [element("span", {}, word)] : []));
      // After a click the keys should still work on the canvas.
      made.addEventListener("mousedown", (event) => {
        event.preventDefault();
        editor.stage.focus({ preventScroll: true });
      });
      this.buttons.push([made, useful]);
      return made;
    };
    const group = (/** @type {HTMLElement[]} */ ...tools) => element("div.ssg-group", {}, ...tools);
    const [nodes, arcs] = [() => editor.board.selection.nodes.size, () => editor.board.selection.arcs.size];
    this.counts = element("span.ssg-counts");
    this.root = element(
      "div.ssg-toolbar",
      {},
      group(
        tool(
          "Tidy the layout",
          "",
          "M9 3h6v5H9zM3 16h6v5H3zM15 16h6v5h-6zM11 8l-5 8M13 8l5 8",
          "Tidy",
          () => editor.tidy(),
          () => editor.drawing.nodes.size,
        ),
        tool(
          "Fit to view",
          "",
          "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5",
          "Fit",
          () => editor.board.glideTo(editor.drawing),
          () => true,
        ),
      ),
      group(
        tool("Weight down by 1", "", "M6 12h12", "", () => stepWeights(editor, -1n), nodes),
        element("span.ssg-between", {}, "Weight"),
        tool("Weight up by 1", "", "M6 12h12M12 6v12", "", () => stepWeights(editor, 1n), nodes),
      ),
      group(
        tool(
          "Reverse the selected arcs",
          "R",
          "M4 8h16l-4-4M20 16H4l4 4",
          "Reverse",
          () => reverse(editor),
          () => reversible(editor).length,
        ),
        tool(
          "Delete the selection",
          "Delete",
          "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
          "Delete",
          () => remove(editor),
          () => nodes() + arcs(),
        ),
      ),
      this.counts,
    );
  }

  update() {
    // Not `disabled`, which would drop the focus of someone who has just pressed it.
    for (const [made, useful] of this.buttons) made.setAttribute("aria-disabled", !useful());
    const { nodes, arcs } = this.editor.drawing;
    this.counts.textContent = `${counted(nodes.size, "node")}, ${counted(arcs.size, "arc")}`;
  }
}

/** @returns {HTMLElement} */
export function hints() {
  const touch = matchMedia("(pointer: coarse)").matches;
  const gestures = touch
    ? [
        ["Double-tap", "for a node"],
        ["Drag from a rim", "for an arc"],
        ["Double-tap a name or weight", "to change it"],
      ]
    : [
        ["Double-click", "for a node"],
        ["Drag from a node’s rim", "for an arc"],
        ["Type a number", "to weigh the selection"],
        ["Type a word", "to name it"],
        ["Shift-drag", "to select several"],
      ];
  return element(
    "p.ssg-hints",
    { id: "ssg-hints" },
    ...gestures.map(([how, what]) => element("span", {}, element("b", {}, how), ` ${what}. `)),
  );
}

/**
 * @param {Editor} editor
 * @param {KeyboardEvent} event Any key within the editor.
 */
export function pressKey(editor, event) {
  event.stopPropagation(); // Streamlit has keys of its own
  const { key, target, shiftKey } = event;
  const { nodes } = editor.board.selection;
  const command = (event.ctrlKey || event.metaKey) && !event.altKey;
  let action = null;
  if (target !== editor.stage) return;
  else if (command) action = /^a$/i.test(key) && (() => editor.select(editor.drawing.nodes.keys()));
  else if (key === "Delete" || key === "Backspace") action = () => remove(editor);
  else if (key === "Escape")
    action = () => (editor.gestures.press ? editor.gestures.cancel() : editor.select([]));
  else if (key === "Enter" || key === "F2")
    action = () => editor.field.open(nodes.size > 1 ? "weight" : "name");
  else if (key in NUDGES && nodes.size) {
    const [x, y] = NUDGES[key].map((unit) => unit * (shiftKey ? 1 : 10));
    action = () => move(editor, { x, y }, editor.undoGroup("nudge"));
  }
  // The field takes the focus now, and so the character too.
  else if (/^[\d.]$/.test(key)) editor.field.open("weight");
  else if (nodes.size === 1 && /^\p{L}$/u.test(key)) editor.field.open("name");
  else if (/^r$/i.test(key)) action = () => reverse(editor);
  if (!action) return;
  event.preventDefault();
  action();
}
