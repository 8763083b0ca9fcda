// The lines of the plan table: a node's row and a group's heading, each with the buttons that mark it.

import { button, element, icon } from "../common/dom.js";
import { STATES, total, written } from "./rows.js";

/** @import {Column, Heading, Row} from "./rows.js" */
/** @import {PlanTable} from "./table.js" */

export const MARKS = {
  pin: ["Pin", "must be in the plan", "M9 3h6l-1 7 4 4H6l4-4zM12 14v7"],
  ban: ["Ban", "must stay out", "M12 4a8 8 0 100 16 8 8 0 000-16zM6.5 6.5l11 11"],
  done: ["Done", "already there, at no cost", "M4 13l5 5L20 7"],
};

/** @type {(table: PlanTable, row: Row) => HTMLElement} */
export function rowLine(table, row) {
  const { node, name, state, order, why, moved } = row;
  const title = element("button", { type: "button", "data-key": `name ${node}` }, name);
  const about = element("div.ssg-plan-why", {}, ...(moved ? [element("b", {}, moved), " "] : []), why);
  return element(
    "tr",
    {
      "data-state": state,
      "aria-selected": node === table.selected,
      onclick: () => table.send({ kind: "select", node: node === table.selected ? null : node }),
      onpointerenter: () => table.send({ kind: "light", nodes: [node] }),
    },
    element("td", {}, element("span.ssg-plan-state", {}, `${STATES[state]} ${order}`.trim())),
    element("td", { title: `${name}${name === row.id ? "" : ` (${row.id})`}\n${why}` }, title, about),
    markButtons(table, [row], name, `${node}`, false),
    ...table.columns
      .slice(2)
      .map(({ of, numeric, typed, unit }) =>
        typed
          ? valueCell(table, row)
          : element(
              numeric ? "td.ssg-plan-number" : "td",
              { title: of(row) },
              numeric ? written(of(row), unit) : of(row),
            ),
      ),
  );
}

/** @type {(table: PlanTable, row: Row) => HTMLElement} A tick is the value 1. */
function valueCell(table, { node, id, name, value }) {
  const send = (/** @type {string} */ text) => table.send({ kind: "value", ids: [id], value: text });
  // Not on "change", which a field misses if the table was drawn again while it was being typed in.
  const enter = () => {
    if (table.drawing || field.value === field.defaultValue) return;
    send((field.defaultValue = field.value));
  };
  const field = element("input", {
    type: "text",
    inputmode: "decimal",
    value: table.ticks && value === "0" ? "" : value,
    style: `--ssg-digits: ${Math.max(3, value.length)}`,
    "aria-label": `Value of ${name}`,
    "data-key": `value ${node}`,
    onfocus: () => field.select(),
    onblur: enter,
    onkeydown: (/** @type {KeyboardEvent} */ { key }) =>
      ["Enter", "ArrowUp", "ArrowDown"].includes(key) && enter(),
  });
  const tick = element("input", {
    type: "checkbox",
    title: "I want this",
    "aria-label": `Want ${name}`,
    "data-key": `want ${node}`,
    onchange: () => send(tick.checked ? "1" : "0"),
  });
  tick.checked = value === "1";
  const onclick = (/** @type {Event} */ event) => event.stopPropagation();
  return element("td.ssg-plan-number.ssg-plan-value", { onclick }, ...(table.ticks ? [tick] : []), field);
}

/**
 * Its subtotals are of the rows that are in the plan, over those not yet done.
 * @type {(table: PlanTable, heading: Heading) => HTMLElement}
 */
export function headingLine(table, { group, rows }) {
  const [taken, open] = [
    rows.filter(({ state }) => state === "in"),
    rows.filter(({ state }) => state !== "done"),
  ];
  const closed = table.closed.has(group);
  const onclick = () => table.toggle(group);
  const name = group || "(empty)";
  const done = rows.length > open.length ? `, ${rows.length - open.length} done` : "";
  /** @type {(column: Column) => HTMLElement[]} */
  const subtotal = ({ of, unit }) => [
    element("b", {}, written(total(taken.map(of)), unit)),
    element("div.ssg-plan-why", {}, `of ${written(total(open.map(of)), unit)}`),
  ];
  return element(
    "tr.ssg-plan-group",
    { onclick, onpointerenter: () => table.send({ kind: "light", nodes: rows.map(({ node }) => node) }) },
    element("td", { "aria-hidden": "true" }, closed ? "▸" : "▾"),
    element(
      "td",
      { title: name },
      element("button", { type: "button", "data-key": `name of ${group}`, "aria-expanded": !closed }, name),
      element("div.ssg-plan-why", {}, `${taken.length} of ${open.length} in the plan${done}`),
    ),
    markButtons(table, table.wholeGroup(group), `all of ${name}`, `of ${group}`, true),
    ...table.columns
      .slice(2)
      .map((column) => element("td.ssg-plan-number", {}, ...(column.summed ? subtotal(column) : []))),
  );
}

/**
 * Pinning or banning a group passes over what is already done.
 * @param {PlanTable} table
 * @param {Row[]} rows
 * @param {string} name
 * @param {string} key Lets the focus return to a button once it has been drawn again.
 * @param {boolean} group
 */
function markButtons(table, rows, name, key, group) {
  const buttons = Object.entries(MARKS).map(([kind, [label, meaning, path]]) => {
    const open = rows.filter(({ id }) => kind === "done" || !group || table.marks.get(id) !== "done");
    const pressed = open.length > 0 && open.every(({ id }) => table.marks.get(id) === kind);
    const onclick = (/** @type {MouseEvent} */ event) => {
      event.stopPropagation();
      if (event.detail > 1) return; // a double click would set the mark and lift it again
      table.send({ kind: "mark", ids: open.map(({ id }) => id), mark: pressed ? null : kind, group });
    };
    const made = button(`${label} ${name}`, meaning, onclick, icon(path));
    made.setAttribute("aria-pressed", String(pressed));
    made.dataset.key = `${kind} ${key}`;
    return made;
  });
  return element("td.ssg-plan-marks", {}, ...buttons);
}
