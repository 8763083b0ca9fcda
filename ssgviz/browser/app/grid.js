// @ts-check
// A file's rows as a grid, with a role above each column and a tick beside each row (session/views/grid.py).

import { applyTheme, element } from "../common/dom.js";

/** @typedef {{name: string, role: string, asked: boolean}} Column */
/** @typedef {{number: number, cells: string[], leftOut: string, asked: boolean}} Row */

/**
 * @param {HTMLElement} parent
 * @param {import("./widgets.js").Shell} shell
 * @returns {import("./widgets.js").Mounted}
 */
export function gridWidget(parent, { link, key }) {
  const table = element("table");
  const root = parent.appendChild(
    element(
      "div.ssg.ssg-file",
      { role: "region", "aria-label": "The file as it is read", tabindex: 0 },
      table,
    ),
  );
  let [drawn, askedBefore] = ["", ""];

  /** @type {(column: Column, roles: string[][]) => HTMLElement} */
  const heading = ({ name, role, asked }, roles) => {
    const list = element("select", {
      "aria-label": `Role of ${name}`,
      onchange: () => link.send(key, { kind: "role", column: name, role: list.value }),
    });
    const offered = role === "label" ? [["label", "Label"], ...roles.slice(1)] : roles;
    list.append(...offered.map(([value, text]) => new Option(text, value)));
    list.value = role;
    const marks = (role ? ".ssg-in-use" : "") + (asked ? ".ssg-asked" : "");
    return element(`th${marks}`, { scope: "col" }, list, element("div", { title: name }, name));
  };

  /** @type {(row: Row, columns: Column[], ticks: boolean) => HTMLElement} */
  const line = ({ number, cells, leftOut, asked }, columns, ticks) => {
    const tick = element("input", {
      type: "checkbox",
      "aria-label": `Read row ${number}`,
      onchange: () => link.send(key, { kind: "row", row: number, kept: tick.checked }),
    });
    Object.assign(tick, { checked: !leftOut, indeterminate: asked, disabled: leftOut === "header" });
    const why = element("small", {}, leftOut === "skipped" ? "" : leftOut);
    return element(
      `tr${leftOut ? ".ssg-left-out" : ""}${asked ? ".ssg-asked" : ""}`,
      {},
      element("th", { scope: "row" }, element("label", {}, ...(ticks ? [tick] : []), String(number), why)),
      ...cells.map((cell, at) => element(columns[at].asked ? "td.ssg-asked" : "td", { dir: "auto" }, cell)),
    );
  };

  /** @type {(data: any, dark: boolean) => void} */
  const update = ({ theme, ...grid }, dark) => {
    applyTheme(root, theme, dark);
    if (drawn === (drawn = JSON.stringify(grid))) return;
    /** @type {{columns: Column[], rows: Row[], roles: string[][], ticks: boolean, more: number}} */
    const { columns, rows, roles, ticks, more } = grid;
    const focused = root.querySelector(":focus")?.getAttribute("aria-label");
    const rest = element("td", { colspan: columns.length + 1 }, `and ${more.toLocaleString("en")} more rows`);
    table.replaceChildren(
      element("thead", {}, element("tr", {}, element("td"), ...columns.map((each) => heading(each, roles)))),
      element("tbody", {}, ...rows.map((row) => line(row, columns, ticks))),
      element("tfoot", {}, ...(more ? [element("tr", {}, rest)] : [])),
    );
    for (const control of root.querySelectorAll("select, input"))
      if (control.getAttribute("aria-label") === focused) control.focus({ preventScroll: true });
    const asked = JSON.stringify([columns, rows].map((parts) => parts.findIndex((part) => part.asked)));
    if (askedBefore === (askedBefore = asked)) return;
    const [row, column] = ["tr.ssg-asked", "th.ssg-asked"].map((mark) => root.querySelector(mark));
    if (row) root.scrollTop = row.offsetTop - root.clientHeight / 2;
    if (column) root.scrollLeft = column.offsetLeft - root.clientWidth / 3;
  };
  return { root, update, destroy: () => root.remove() };
}
