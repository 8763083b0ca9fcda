// A small table of counts, such as the sources that a hunt tried at each size.

import { applyTheme, element } from "../common/dom.js";

/**
 * Its data has `rows` of text. The first is the header.
 * @param {HTMLElement} parent
 * @returns {import("./widgets.js").Mounted}
 */
export function tallyWidget(parent) {
  const root = parent.appendChild(element("table.ssg.ssg-tally"));
  /** @type {(cells: string[], line: number) => HTMLElement} */
  const row = (cells, line) =>
    element("tr", {}, ...cells.map((cell, i) => element(line && i ? "td" : "th", {}, cell)));
  /** @type {(data: any, dark: boolean) => void} */
  const update = ({ rows, theme }, dark) => {
    applyTheme(root, theme, dark);
    root.replaceChildren(...rows.map(row));
  };
  return { root, update, destroy: () => root.remove() };
}
