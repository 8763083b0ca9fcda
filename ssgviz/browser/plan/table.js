// The plan as a table that sorts, searches and groups. Its data comes from payloads/plan.py.

import { button, element } from "../common/dom.js";
import { MARKS, headingLine, rowLine } from "./lines.js";
import { columnsOf, grouped, matching, sorted } from "./rows.js";

/** @import {Column, Heading, Row} from "./rows.js" */
/**
 * @typedef {object} Plan
 * @property {Row[]} rows
 * @property {string[]} columns The names of the file's other columns.
 * @property {boolean} valued
 * @property {{text: string, button?: string, event?: object}[]} notes
 */
/** @typedef {{kind: "select", node: number | null} | {kind: "light", nodes: number[] | null} |
 *   {kind: "mark", ids: string[], mark: string | null, group?: boolean} | {kind: "value", ids: string[], value: string} |
 *   {kind: "arrange", arrangement: Arrangement}} TableEvent */
/**
 * `sort` and `group` are titles of columns, or "".
 * @typedef {{search: string, group: string, sort: string, descending: boolean}} Arrangement
 */

// Rows are drawn a few pages at a time, so that thousands cost no more than hundreds.
const PAGE = 80;
const PAGES = 3;

export class PlanTable {
  /**
   * @param {HTMLElement} parent
   * @param {(event: TableEvent) => void} send
   */
  constructor(parent, send) {
    this.send = send;
    this.search = element("input", {
      type: "search",
      placeholder: "Search: a name, pinned, banned, is:out",
      "aria-label": "Search the plan",
      oninput: () => this.#rearrange({ search: this.search.value }),
    });
    this.grouping = element("select", {
      "aria-label": "Group by",
      onchange: () => this.#rearrange({ group: this.grouping.value }),
    });
    this.count = element("span.ssg-plan-count", { role: "status" });
    this.notes = element("div.ssg-plan-notes", {
      role: "status",
      tabindex: 0,
      "aria-label": "Notes on the plan",
    });
    this.head = element("tr");
    this.body = element("tbody", { onkeydown: (/** @type {KeyboardEvent} */ event) => this.#onKey(event) });
    const table = element(
      "table",
      { role: "grid", "aria-label": "The plan" },
      element("thead", {}, this.head),
      this.body,
    );
    this.scroller = element("div.ssg-plan-rows", { onscroll: () => this.#draw(false) }, table);
    this.scroller.addEventListener("pointerleave", () => {
      send({ kind: "light", nodes: null });
      if (this.held) this.#arrange();
    });
    const tools = element("div.ssg-plan-tools", {}, this.search, this.grouping, this.count);
    this.root = parent.appendChild(element("div.ssg.ssg-plan-table", {}, tools, this.notes, this.scroller));

    /** @type {Plan} */
    this.plan = { rows: [], columns: [], valued: false, notes: [] };
    /** @type {Column[]} */
    this.columns = [];
    /** @type {Map<string, string>} Each marked node's id, with its kind of mark. */
    this.marks = new Map();
    /** @type {(Row | Heading)[]} */
    this.lines = [];
    /** @type {Set<string>} */
    this.closed = new Set();
    /** @type {number | null} */
    this.selected = null;
    /** @type {Arrangement} */
    this.arrangement = { search: "", group: "", sort: "", descending: false };
    this.first = 0;
    this.held = this.drawing = false;
    this.ticks = false; // whether values only say what is wanted
  }

  /**
   * @param {Plan | null} plan Null while the next is being worked out: the last one stays, dimmed.
   * @param {Record<string, string[]>} marks The ids for each kind.
   */
  show(plan, marks) {
    this.marks = new Map(Object.entries(marks).flatMap(([kind, ids]) => ids.map((id) => [id, kind])));
    this.root.setAttribute("aria-busy", String(!plan));
    if (!plan || plan === this.plan) return this.#draw();
    const before = this.plan;
    this.plan = plan;
    this.columns = columnsOf(plan);
    this.ticks = plan.rows.every(({ value }) => ["", "0", "1"].includes(value));
    const groupable = this.columns.filter(({ groups }) => groups);
    this.grouping.replaceChildren(
      element("option", { value: "" }, "No groups"),
      ...groupable.map(({ title, groups }) => element("option", { value: title }, `Group by ${groups}`)),
    );
    this.notes.replaceChildren(
      ...plan.notes.map(({ text, button: label, event }) =>
        element("p", {}, text, ...(label ? [" ", button(label, "", () => this.#follow(event), label)] : [])),
      ),
    );
    this.#arrange(this.scroller.matches(":hover") && before.rows.length === plan.rows.length);
  }

  /** @param {number | null} node Its row is marked, and brought into view. */
  select(node) {
    if (node === this.selected) return;
    this.selected = node;
    const row = this.plan.rows.find((row) => row.node === node);
    if (row && !this.lines.includes(row)) {
      if (!matching([row], this.arrangement.search, this.marks).length) this.#rearrange({ search: "" });
      this.closed.delete(this.#groupColumn?.of(row) ?? "");
      this.#arrange();
    }
    if (row) this.#reveal(this.lines.indexOf(row));
    this.#draw();
  }

  /** @param {Arrangement} arrangement */
  restore(arrangement) {
    this.arrangement = arrangement;
    this.closed.clear();
    this.scroller.scrollTop = 0;
    this.#arrange();
  }

  /** @param {string} group Its rows are hidden, or shown again. */
  toggle(group) {
    if (!this.closed.delete(group)) this.closed.add(group);
    this.#arrange();
  }

  /** @type {(group: string) => Row[]} All of its rows, even those that a search hides. */
  wholeGroup(group) {
    const by = this.#groupColumn;
    return this.plan.rows.filter((row) => by.of(row) === group);
  }

  /** @returns {Column | undefined} */
  get #groupColumn() {
    return this.columns.find(({ title, groups }) => groups && title === this.arrangement.group);
  }

  get #rowHeight() {
    return this.body.querySelector("[data-line]")?.getBoundingClientRect().height || 40;
  }

  /** @param {TableEvent | {kind: "search", text: string}} event What the button of a note stands for. */
  #follow(event) {
    if (event.kind !== "search") return this.send(event);
    this.#rearrange({ search: this.arrangement.search === event.text ? "" : event.text });
  }

  /** @param {Partial<Arrangement>} changes */
  #rearrange(changes) {
    this.arrangement = { ...this.arrangement, ...changes };
    this.send({ kind: "arrange", arrangement: this.arrangement });
    this.scroller.scrollTop = 0;
    this.#arrange();
  }

  /** @param {boolean} [hold] Keeps the rows in their places, so that none jumps from under the pointer. */
  #arrange(hold = false) {
    const { search, sort, descending } = this.arrangement;
    const [by, column] = [this.#groupColumn, this.columns.find(({ title }) => title === sort)];
    this.search.value = search;
    this.grouping.value = by?.title ?? "";
    let rows = matching(this.plan.rows, search, this.marks);
    if (column) rows = sorted(rows, column, descending ? -1 : 1);
    if ((this.held = hold)) {
      const places = new Map(this.lines.map((line, at) => [line.id, at]));
      rows.sort((a, b) => (places.get(a.id) ?? places.size) - (places.get(b.id) ?? places.size));
    }
    this.lines = by
      ? grouped(rows, by).flatMap((heading) => [
          heading,
          ...(this.closed.has(heading.group) ? [] : heading.rows),
        ])
      : rows;
    const { length } = this.plan.rows;
    this.count.textContent = `${rows.length < length ? `${rows.length} of ` : ""}${length} node${length === 1 ? "" : "s"}`;
    const focused = [...this.head.children].findIndex((cell) => cell.contains(document.activeElement));
    this.head.replaceChildren(...this.columns.map((column) => this.#header(column)));
    this.head.children[1]?.after(
      element(
        "th.ssg-plan-marks",
        { scope: "col" },
        ...Object.values(MARKS).map(([label]) => element("span", {}, label)),
      ),
    );
    this.head.children[focused]?.querySelector("button").focus();
    this.#draw();
  }

  /** @param {Column} column A click sorts by it, the next turns that round, and the third undoes it. */
  #header({ title, numeric = false, help }) {
    const [active, { descending }] = [this.arrangement.sort === title, this.arrangement];
    const undo = active && descending !== numeric;
    const onclick = () =>
      this.#rearrange({ sort: undo ? "" : title, descending: active ? !descending : numeric });
    const sort = !active ? "none" : descending ? "descending" : "ascending";
    const face = element("button", { type: "button", title: help ?? `Sort by ${title}`, onclick }, title);
    return element(numeric ? "th.ssg-plan-number" : "th", { scope: "col", "aria-sort": sort }, face);
  }

  /** @param {boolean} [always] If not, only when scrolling has reached another page. */
  #draw(always = true) {
    const height = this.#rowHeight;
    const top = Math.min(this.scroller.scrollTop / height, this.lines.length);
    const first = Math.max(0, Math.floor(top / PAGE) - 1) * PAGE;
    if (!always && first === this.first) return;
    this.first = first;
    const shown = this.lines.slice(first, first + PAGE * PAGES);
    const focus = this.body.contains(document.activeElement) ? document.activeElement.dataset.key : undefined;
    // The Tab key stops in one line only; the arrow keys reach the others.
    const home = shown.find((line) => line.node === this.selected) ?? shown[0];
    /** @type {(lines: number) => HTMLElement[]} */
    const gap = (lines) =>
      lines ? [element("tr", { "aria-hidden": "true", style: `height:${lines * height}px` })] : [];
    const typing = document.activeElement;
    this.drawing = true; // a field that goes reports a change
    this.body.replaceChildren(
      ...gap(first),
      ...shown.map((line, at) => {
        const made = "group" in line ? headingLine(this, line) : rowLine(this, line);
        made.dataset.line = String(first + at);
        for (const each of made.querySelectorAll("button, input")) each.tabIndex = line === home ? 0 : -1;
        return made;
      }),
      ...gap(this.lines.length - first - shown.length),
    );
    this.drawing = false;
    const again =
      focus && [...this.body.querySelectorAll("button, input")].find(({ dataset }) => dataset.key === focus);
    again?.focus?.({ preventScroll: true });
    if (again?.type !== "text") return;
    if (typing.value !== typing.defaultValue) again.value = typing.value;
    again.setSelectionRange(typing.selectionStart, typing.selectionEnd);
  }

  /** @param {number} line */
  #reveal(line) {
    const { scroller } = this;
    const [height, room] = [this.#rowHeight, scroller.clientHeight - this.head.offsetHeight];
    const top = line * height;
    if (top + height < scroller.scrollTop || top > scroller.scrollTop + room)
      scroller.scrollTop = top - room / 2;
    else scroller.scrollTop = Math.max(Math.min(scroller.scrollTop, top), top + height - room);
  }

  /** @param {KeyboardEvent} event The arrow keys move the focus up and down a column. */
  #onKey(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const from = event.target.closest("[data-line]");
    const line = Number(from?.dataset.line) + step;
    if (!this.lines[line]) return;
    event.preventDefault();
    const place = [...from.querySelectorAll("button, input")].indexOf(event.target);
    this.#reveal(line);
    this.#draw(false);
    const buttons = this.body.querySelectorAll(`[data-line="${line}"] :is(button, input)`);
    for (const each of this.body.querySelectorAll("button, input"))
      each.tabIndex = [...buttons].includes(each) ? 0 : -1;
    (buttons[place] ?? buttons[0]).focus({ preventScroll: true });
  }
}
