// All that is under the header: the graph and the panels round it, as a story needs them.

import { BUDGET_AT, BudgetBar } from "./bar.js";
import { barMarksPanel } from "./barmarks.js";
import { Charts } from "./charts.js";
import { codePanel } from "./code.js";
import { element } from "../common/dom.js";
import { actsPanel, legendPanel, pseudocodePanel, rowsPanel } from "./panels.js";
import { Plot } from "./plot.js";
import { proofPanel } from "./proof.js";

/** @import {Player} from "./player.js" */
/** @import {Frame, Look, Story} from "./types.js" */

export class Body {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.plot = new Plot();
    this.bars = [0, 1].map(() => new BudgetBar((items) => player.graph.light(items)));
    this.underGraph = element("div");
    this.editing = element("div.ssg-editing"); // for the editor's hints and tools
    // These stay from story to story, so that the graph keeps its size and the controls the focus.
    const { graph, caption, controls } = player;
    const parts = [this.plot, graph, { root: this.underGraph }, caption, ...this.bars, controls];
    this.main = element("div.ssg-main", {}, ...parts.map(({ root }) => root));
    this.side = element("div.ssg-side");
    /** @type {import("./panels.js").Panel[]} */
    this.panels = [];
    /** @type {HTMLElement[]} The panels, besides the caption, in which terms explain themselves. */
    this.explained = [];
    /** @type {Charts | null} */
    this.charts = null;
  }

  /**
   * @param {Story} story
   * @param {Frame[]} frames
   * @param {Look} look
   */
  load(story, frames, look) {
    const { player } = this;
    const { graph, host, root } = player;
    this.#clear();
    const acts = actsPanel(frames, (act) => player.goToAct(act));
    const legend = legendPanel(story.legend, look, graph);
    const fill = host.pick && ((weight) => player.host.pick?.(story.picture.nodes.length + weight));
    const rows = rowsPanel(frames, (cell) => player.pickCell(cell), fill);
    const pseudocode = (story.code ? codePanel : pseudocodePanel)(story.pseudocode);
    const proof = proofPanel(story.proof, frames, (items) => graph.light(items));
    const marks = barMarksPanel(this.bars[0].root, frames);
    this.panels = [acts, legend, rows, pseudocode, proof, marks];
    this.explained = [legend.root, ...(story.code ? [] : [pseudocode.root]), proof.root];
    if (story.guesses && host.plotly) {
      this.charts ??= new Charts(host.plotly(), (guess) => player.openAside({ guess }));
      this.charts.load(story.guesses, look);
    } else this.#dropCharts();

    const note = element("p.ssg-note", {}, story.note);
    const side = [story.pseudocode.length && pseudocode, story.proof.length && proof, this.charts]
      .filter(Boolean)
      .map((panel) => panel.root);
    this.side.replaceChildren(...side, ...(story.guesses ? [this.#replayField(story.guesses.total)] : []));
    this.side.hidden = !side.length;
    this.underGraph.replaceChildren(
      element("div.ssg-strip-row", {}, legend.root, acts.root, this.editing),
      rows.root,
    );
    (side.at(-1) ?? rows.root).after(note);

    root.classList.toggle("ssg-proving", story.proof.length > 0);
    root.classList.toggle("ssg-slide", story.proof.length > 0 && !story.picture.nodes.length);
    root.classList.toggle("ssg-charted", Boolean(story.chart));
    graph.root.hidden = Boolean(story.chart);
    this.plot.show(story, look, host);
    const texts = frames.flatMap(({ bar, otherBar }) => [bar?.text.length ?? 0, otherBar?.text.length ?? 0]);
    const least = graph.steady ? (this.longestText ?? 0) : 12; // a track that shrank would jump under a drag
    const longest = texts.reduce((most, length) => Math.max(most, length), least);
    this.longestText = longest;
    for (const bar of this.bars) if (bar.budgetAt === BUDGET_AT) bar.makeRoom(longest);
    const labels = [frames[0].bar, frames[0].otherBar].map((bar) => bar?.label.length ?? 0);
    root.style.setProperty("--ssg-label", `${Math.max(6, Math.ceil(Math.max(...labels) * 0.52))}em`);
    this.bars[0].root.hidden = !frames.some(({ bar }) => bar);
    this.bars[1].root.hidden = !frames.some(({ otherBar }) => otherBar);
    root.classList.toggle("ssg-comparing", !this.bars[1].root.hidden);
    player.controls.root.hidden =
      frames.length < 2 && !host.live && !host.leave && !host.pick && !host.explains;
  }

  /** @param {Frame} frame */
  show(frame) {
    const { timeline, root, story } = this.player;
    this.bars[0].show(frame.bar);
    this.bars[1].show(frame.otherBar);
    for (const panel of this.panels) panel.show(frame);
    // The pseudocode comes in with its first lit line, and the charts with the first guess.
    const staged = Boolean(this.player.host.live); // exports and lectures have their panels from the start
    const seen = timeline.aside ? timeline.run : timeline.run.slice(0, timeline.step + 1);
    root.classList.toggle(
      "ssg-before-code",
      staged && story.pseudocode.length > 0 && !seen.some(({ line }) => line),
    );
    const guessing = !staged || seen.some(({ guess }) => guess);
    root.classList.toggle("ssg-before-guess", !guessing);
    if (guessing) this.charts?.show(timeline);
  }

  destroy() {
    this.#clear();
    this.#dropCharts();
    this.plot.destroy();
  }

  #clear() {
    for (const panel of this.panels) panel.destroy?.();
  }

  #dropCharts() {
    this.charts?.destroy();
    this.charts = null;
  }

  /**
   * @param {string} total
   * @returns {HTMLElement} The way to any guess by its number, and the keyboard's way to a replay.
   */
  #replayField(total) {
    const { player } = this;
    const field = element("input", {
      type: "text",
      inputmode: "numeric",
      size: 7,
      "aria-label": "Replay guess number",
    });
    field.addEventListener("keydown", (/** @type {KeyboardEvent} */ { key }) => {
      if (key !== "Enter") return;
      const digits = field.value.replace(/[,\s]/g, "");
      const number = /^\d+$/.test(digits) ? BigInt(digits) : 0n;
      if (number < 1n || number > BigInt(total))
        return player.say(`Guesses are numbered from 1 to ${total}.`);
      player.openAside({ guess: String(number - 1n) });
      player.root.focus({ preventScroll: true });
    });
    return element("label.ssg-replay", {}, "Replay guess number ", field);
  }
}
