// @ts-check
// The budget bar: a segment for each addition, and the candidate, which sticks out if it does not fit.

import { element } from "../common/dom.js";

/** @import {Bar} from "./types.js" */

/** The budget's place along the track, in percent. It is short of the end, so that a gain can overshoot it. */
export const BUDGET_AT = 86;

export class BudgetBar {
  /** @param {(items: number[] | null) => void} light Hears of the items of the segment that is pointed at. */
  constructor(light) {
    this.light = light;
    this.limit = element("div.ssg-bar-limit", { style: `width:${BUDGET_AT}%` });
    this.trying = this.#pointable("div.ssg-bar-trying", () => this.bar.tried);
    this.used = element("div.ssg-bar-used");
    this.over = this.#pointable("div.ssg-bar-over", () => this.bar.tried);
    this.label = element("span.ssg-bar-label");
    this.text = element("span.ssg-bar-text");
    this.track = element("div.ssg-bar-track", {}, this.limit, this.trying, this.used, this.over);
    this.root = element("div.ssg-bar", {}, this.label, this.track, this.text);
    /** @type {Bar | undefined} */
    this.bar = undefined;
    this.budgetAt = BUDGET_AT;
    this.letters = 0;
  }

  /** @param {Bar | undefined} bar */
  show(bar) {
    this.bar = bar;
    this.root.style.visibility = bar ? "" : "hidden";
    if (!bar) return;
    const { budgetAt } = this;
    /** @type {(share: number) => number} */
    const percent = (share) => Math.min(100, share * budgetAt);
    const total = bar.used + bar.trying;
    this.limit.style.width = this.over.style.left = `${budgetAt}%`;
    this.used.style.width = `${percent(bar.used)}%`;
    this.trying.style.width = `${percent(total)}%`;
    // Shares are rounded, and a set that meets the budget exactly must not seem to pass it.
    this.over.style.width = total > 1 + 1e-12 ? `${Math.max(0.5, percent(total) - budgetAt)}%` : "0";
    if (bar.text.length > this.letters) this.makeRoom(bar.text.length); // an explanation's comes later
    this.label.textContent = this.label.title = bar.label;
    this.text.textContent = this.text.title = bar.text;
    const segments = (bar.segments ?? []).map(([share, items]) => {
      const segment = this.#pointable("span.ssg-bar-segment", () => items);
      segment.style.flexGrow = String(share / (bar.used || 1));
      return segment;
    });
    this.used.replaceChildren(...segments);
  }

  /** @param {number} letters Of the longest text. The track keeps its length from step to step. */
  makeRoom(letters) {
    this.letters = letters;
    this.text.style.width = `min(50%, ${Math.ceil(letters / 6) * 2.9}em)`;
  }

  /** @param {number} percent Where the budget stands while it is dragged. */
  placeBudget(percent) {
    this.budgetAt = percent;
    this.show(this.bar);
  }

  /** @param {number[]} items Those of the node that is pointed at. Their segment stands out. */
  point(items) {
    /** @type {(own: number[] | undefined) => boolean} */
    const holds = (own) => Boolean(own?.includes(items[0]));
    this.bar?.segments?.forEach(([, own], place) =>
      this.used.children[place].classList.toggle("ssg-pointed", holds(own)),
    );
    this.trying.classList.toggle("ssg-pointed", holds(this.bar?.tried));
  }

  /** @type {(name: string, items: () => number[]) => HTMLElement} */
  #pointable(name, items) {
    return element(name, {
      onpointerenter: () => this.light(items()),
      onpointerleave: () => this.light(null),
    });
  }
}
