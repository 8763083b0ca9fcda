// The two plotly charts, kept in step with the player. Their figures come from payloads/charts.py.

import { element } from "../common/dom.js";

/** @import {Figure, Look, Story} from "./types.js" */
/** @import {Timeline} from "./timeline.js" */

export const CHART_CONFIG = { displayModeBar: false, doubleClick: false };
const HIGHEST = 1.2; // in budgets
// Charts wait for a pause this long, so that they never hold up a step.
const SETTLE_MILLISECONDS = 70;
const AFTER_AN_EDIT_MILLISECONDS = 700; // and longer for a drag, which they would slow threefold

/**
 * @param {Figure} figure In the light palette's colours.
 * @param {Look} look
 * @returns {Figure} A copy in the colours of the look.
 */
export function coloured(figure, { palettes, palette }) {
  const names = Object.keys(palette);
  /** @type {(colour: string) => string} */
  const swapped = (colour) => palette[names.find((name) => palettes.light[name] === colour)] ?? colour;
  return JSON.parse(JSON.stringify(figure).replace(/(?<=")#[0-9a-f]{6}(?=")/g, swapped));
}

export class Charts {
  /**
   * @param {Promise<unknown>} plotly Settles once the library has loaded.
   * @param {(guess: string) => void} replay
   */
  constructor(plotly, replay) {
    this.searchTitle = element("div.ssg-chart-title");
    this.replay = replay;
    this.within = element("div.ssg-chart", {
      role: "img",
      "aria-label": "The set's weight at each step of this guess",
    });
    this.search = element("div.ssg-chart", {
      role: "img",
      "aria-label": "The weight that each guess reaches",
    });
    this.root = element(
      "div.ssg-charts",
      {},
      element("div.ssg-chart-title", {}, "This guess (budget dashed)"),
      this.within,
      this.searchTitle,
      this.search,
    );
    /** @type {Timeline | null} */
    this.timeline = null;
    /** @type {string | null} */
    this.marked = null;
    this.timer = 0;
    this.loaded = false;
    this.observer = new ResizeObserver(() => {
      for (const chart of [this.within, this.search])
        if (chart.data && chart.offsetParent) Plotly.Plots.resize(chart);
    });
    this.observer.observe(this.root);
    plotly.then(() => {
      this.loaded = true;
      if (this.timeline) this.show(this.timeline);
    });
  }

  /**
   * @param {NonNullable<Story["guesses"]>} guesses
   * @param {Look} look
   */
  load(guesses, look) {
    const notBefore = this.search.data ? performance.now() + AFTER_AN_EDIT_MILLISECONDS : 0;
    Object.assign(this, { guesses, look, notBefore, marked: null, timeline: null });
    this.root.style.opacity = notBefore ? "0.4" : "";
    clearTimeout(this.timer);
    this.searchTitle.textContent = guesses.search.layout.meta.byNumber
      ? "Each guess (click one to replay it)"
      : "Guesses by weight (◆ a new best)";
  }

  /** @param {Timeline} timeline */
  show(timeline) {
    this.timeline = timeline;
    clearTimeout(this.timer);
    if (!this.loaded) return;
    this.timer = setTimeout(
      () => {
        this.root.style.opacity = "";
        this.#drawWithin(timeline);
        this.#drawSearch(timeline);
      },
      Math.max(SETTLE_MILLISECONDS, this.notBefore - performance.now()),
    );
  }

  destroy() {
    clearTimeout(this.timer);
    this.timeline = null;
    this.observer.disconnect();
    for (const chart of [this.within, this.search]) if (chart.data) Plotly.purge(chart);
  }

  /** @param {Timeline} timeline */
  #drawWithin({ frames, step }) {
    const { data, layout } = coloured(this.guesses.within, this.look);
    const guess = frames.findLast((frame, i) => i <= step && frame.guess)?.guess;
    const all = frames.flatMap((frame, i) =>
      guess && frame.guess === guess && frame.bar && frame.line !== "candidates" ? [{ i, ...frame.bar }] : [],
    );
    const past = all
      .filter(({ i }) => i <= step)
      .map((bar, x) => ({ ...bar, x: x + 1, over: bar.used + bar.trying > 1 + 1e-12 }));
    const overshoots = past.filter(({ over }) => over);
    const { budget } = this.guesses;
    Object.assign(data[0], {
      x: past.map(({ x }) => x),
      y: past.map(({ used, trying, over }) => Math.min(HIGHEST, over ? used : used + trying) * budget),
      text: past.map(({ text }) => text),
    });
    Object.assign(data[1], {
      x: overshoots.map(({ x }) => x),
      y: overshoots.map(({ used, trying }) => Math.min(HIGHEST, used + trying) * budget),
      text: overshoots.map(({ text }) => text),
    });
    // A cross would claim a height that the chart has no room for.
    data[1].marker.symbol = overshoots.map(({ used, trying }) =>
      used + trying > HIGHEST ? "triangle-up" : "x",
    );
    layout.xaxis.range = [0.5, Math.max(all.length, 4) + 0.5];
    Plotly.react(this.within, data, layout, CHART_CONFIG);
  }

  /** @param {Timeline} timeline */
  #drawSearch({ frames, run, frame, step }) {
    // Guesses that are still to come would give the answer away.
    const over = frames !== run || frames.every((other, i) => i < step || !other.guess);
    const last = frames.findLast((other, i) => i <= step && other.guess)?.guess;
    const reached = over ? Infinity : Number(last ?? -1) + 1;
    const marked = `${frame.guess} ${reached}`;
    if (marked === this.marked) return;
    const first = !this.search.data;
    this.marked = marked;
    const { data, layout } = coloured(this.guesses.search, this.look);
    for (const trace of data.filter(({ customdata }) => customdata))
      trace.x = trace.x.filter((_, i) => Number(trace.customdata[i]) < reached);
    if (layout.meta.byNumber) {
      const [, best, line, now] = data;
      if (!over)
        Object.assign(line, {
          x: [...best.x, reached],
          y: [...line.y.slice(0, best.x.length), line.y[best.x.length - 1]],
        });
      if (frame.guess) now.x = [Number(frame.guess) + 1, Number(frame.guess) + 1];
    }
    Plotly.react(this.search, data, layout, CHART_CONFIG);
    if (!first) return;
    this.search.on("plotly_hover", () => this.search.classList.add("ssg-clickable"));
    this.search.on("plotly_unhover", () => this.search.classList.remove("ssg-clickable"));
    this.search.on("plotly_click", (/** @type {{points: {customdata: string}[]}} */ { points }) =>
      this.replay(points[0].customdata),
    );
  }
}
