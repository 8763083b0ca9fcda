// @ts-check
// The budget's mark on the bar, which can be dragged, stepped by the arrow keys, or typed over.

import { element } from "../common/dom.js";
import { BUDGET_AT } from "../player/bar.js";
import { stepSize, stepped } from "./edits.js";

/** @import {BudgetBar} from "../player/bar.js" */
/** @import {Editor} from "./editor.js" */

/** @type {Record<string, number>} */
const STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

export class BudgetMark {
  /**
   * @param {Editor} editor
   * @param {BudgetBar} bar
   */
  constructor(editor, bar) {
    this.editor = editor;
    this.bar = bar;
    /** @type {{from: number, amount: string, dragged: boolean} | null} */
    this.drag = null;
    this.mark = element("div.ssg-budget-mark", {
      role: "slider",
      tabindex: 0,
      "aria-label": "The budget's mark",
      "aria-valuemin": 0,
      title: "Drag to change the budget, or click to type it",
      onpointerdown: (/** @type {PointerEvent} */ event) => {
        this.drag = { from: event.clientX, amount: this.#amount, dragged: false };
        this.mark.setPointerCapture(event.pointerId);
      },
      onpointermove: (/** @type {PointerEvent} */ event) => this.#move(event),
      onclick: () => this.#release(true),
      onlostpointercapture: () => setTimeout(() => this.#release(false)),
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.#key(event),
    });
    this.input = element("input.ssg-budget-field", {
      type: "text",
      hidden: "",
      "aria-label": "New budget",
      onkeydown: (/** @type {KeyboardEvent} */ event) => {
        if (event.key === "Escape") this.#close();
        if (event.key !== "Enter") return;
        event.preventDefault(); // or a change event would send it again
        this.#enter();
      },
      onchange: () => this.input.hidden || this.#enter(),
    });
    bar.limit.append(this.mark, this.input);
  }

  show() {
    const { player, told } = this.editor;
    const frozen = ["kept", "own graph"].includes(player.host.live.comparing);
    this.mark.hidden = frozen && this.bar === player.body.bars[0];
    this.mark.setAttribute("aria-valuenow", told.amount);
  }

  /** @returns {string} The budget as a number, even if the session has yet to hear of the last step. */
  get #amount() {
    const typed = this.editor.graph.get("budget");
    return /^[\d.]+$/.test(typed) ? typed : this.editor.served.amount;
  }

  /** @type {(from: string, steps: number, group: unknown) => string} */
  #step(from, steps, group) {
    const { graph, served, player } = this.editor;
    const budget = stepped(from, steps, served.decimals);
    player.pause();
    if (Number(budget) > 0) graph.change({ budget }, "the budget", group);
    return this.#amount;
  }

  /** @param {PointerEvent} event */
  #move({ clientX }) {
    const { drag, bar } = this;
    if (!drag || (!drag.dragged && Math.abs(clientX - drag.from) < 4)) return;
    drag.dragged = true;
    const gain = ((clientX - drag.from) / bar.track.clientWidth) * (100 / BUDGET_AT);
    const size = 10 ** stepSize(drag.amount, this.editor.served.decimals);
    const budget = this.#step(drag.amount, Math.round((gain * Number(drag.amount)) / size), drag);
    bar.placeBudget(Math.min(100, (BUDGET_AT * Number(budget)) / Number(drag.amount)));
  }

  /** @param {boolean} clicked */
  #release(clicked) {
    const { drag } = this;
    this.drag = null;
    this.bar.placeBudget(BUDGET_AT);
    if (clicked && drag && !drag.dragged) this.#open();
    else if (drag) this.editor.player.root.focus({ preventScroll: true });
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (event.key === "Enter" || event.key in STEPS) event.preventDefault();
    if (event.key in STEPS) this.#step(this.#amount, STEPS[event.key], this.editor.undoGroup("budget"));
    else if (/^(\d|Enter)$/.test(event.key)) this.#open();
  }

  #open() {
    Object.assign(this.input, {
      hidden: false,
      value: this.editor.graph.get("budget") ?? this.editor.served.budget,
    });
    this.input.setAttribute("aria-invalid", "false");
    this.input.select();
  }

  #close() {
    if (this.input.matches(":focus")) this.mark.focus({ preventScroll: true });
    this.input.hidden = true;
  }

  /** Python reads it, as it does the Budget field, so that it may have a unit. A text that is refused stays. */
  async #enter() {
    const text = this.input.value;
    const answer = await this.editor.host.ask("budget", { text });
    if (text !== this.input.value) return; // the person has typed on
    const fault = answer ? answer.fault : "The server does not answer. Drag the mark, or try again.";
    this.input.setAttribute("aria-invalid", String(Boolean(fault)));
    this.editor.say(fault ?? "");
    if (!fault) this.#close();
  }
}
