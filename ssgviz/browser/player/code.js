// @ts-check
// A program's own text, in place of pseudocode.

import { element } from "../common/dom.js";

/** Fired at the window with the number of the line that runs, or 0, for an editor that shows the same text. */
export const LINE_EVENT = "ssgviz-line";

/**
 * @param {{name: string, text: string, indent: number}[]} lines Their names are their numbers.
 * @returns {import("./panels.js").Panel}
 */
export function codePanel(lines) {
  const rows = lines.map(({ name, text, indent }) =>
    element("li", { "data-line": name, style: `--ssg-indent:${indent}` }, text),
  );
  const root = element("ol.ssg-pseudocode.ssg-code-lines", { "aria-label": "Code", tabindex: 0 }, ...rows);
  /** @param {{line?: string}} frame */
  const show = ({ line }) => {
    rows.forEach((row, i) => row.setAttribute("aria-current", String(lines[i].name === line)));
    const lit = rows[lines.findIndex(({ name }) => name === line)];
    if (lit) keepInView(root, lit);
    window.dispatchEvent(new CustomEvent(LINE_EVENT, { detail: Number(line) || 0 }));
  };
  return { root, show };
}

/**
 * Unlike scrollIntoView, this leaves the page where it is.
 * @param {HTMLElement} box The row's offset parent.
 * @param {HTMLElement} row
 */
export function keepInView(box, { offsetTop, offsetHeight }) {
  if (offsetTop < box.scrollTop || offsetTop + offsetHeight > box.scrollTop + box.clientHeight)
    box.scrollTop = offsetTop - box.clientHeight / 2;
}
