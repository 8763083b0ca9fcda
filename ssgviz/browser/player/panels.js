// The parts around the graph that show a frame: acts, caption, pseudocode, legend and rows.

import { element } from "../common/dom.js";
import { drawNode } from "../common/shapes.js";

/** @import {Cell, Frame, Look, Row, Story} from "./types.js" */
/** @typedef {{root: HTMLElement, show: (frame: Frame) => void, destroy?: () => void}} Panel */

const CAPTION_SIZES = [1, 0.9, 0.8, 0.7];

/**
 * @param {Frame[]} frames
 * @param {(act: string) => void} jump
 * @returns {Panel}
 */
export function actsPanel(frames, jump) {
  const acts = [...new Set(frames.map(({ act }) => act))];
  const chips = acts.map((act) => element("button", { type: "button", onclick: () => jump(act) }, act));
  const root = element(
    "div.ssg-acts",
    { role: "group", "aria-label": "Acts" },
    ...(acts.length > 1 ? chips : []),
  );
  return {
    root,
    show({ act }) {
      const chip = chips[acts.indexOf(act)];
      if (chip?.getAttribute("aria-current") === "true") return;
      for (const other of chips) other.setAttribute("aria-current", other === chip);
      // On a phone the row scrolls.
      if (chip)
        root.scrollLeft = chip.offsetLeft - root.offsetLeft - (root.clientWidth - chip.offsetWidth) / 2;
    },
  };
}

/**
 * @param {Frame} frame
 * @param {string} [invitation]
 * @returns {(Node | string)[]} Its caption, in which names stand out. A comparison has a column for each run.
 */
export function captionOf({ caption, names = [] }, invitation) {
  const letters = [...caption]; // Python counts code points
  const sides = [[]];
  let end = 0;
  for (const [from, to] of [...names, [letters.length, letters.length]]) {
    const [same, ...next] = letters.slice(end, from).join("").split("\n");
    sides.at(-1).push(same);
    sides.push(...next.map((text) => [text]));
    if (to > from) sides.at(-1).push(element("bdi.ssg-name", {}, letters.slice(from, (end = to)).join("")));
  }
  if (invitation) sides.at(-1).push(` ${invitation}`);
  return sides.length > 1 ? sides.map((side) => element("span.ssg-caption-side", {}, ...side)) : sides[0];
}

/**
 * The caption keeps its height, so that the graph stands still; a long one is set smaller.
 * @returns {{root: HTMLElement, say: (...content: (Node | string)[]) => void, destroy: () => void}}
 */
export function captionPanel() {
  const root = element("p.ssg-caption", { "aria-live": "polite" });
  const fit = () => {
    for (const share of CAPTION_SIZES) {
      root.style.setProperty("--ssg-fit", String(share));
      if (root.scrollHeight <= root.clientHeight + 3) break;
    }
  };
  const observer = new ResizeObserver(() => requestAnimationFrame(fit));
  observer.observe(root);
  return {
    root,
    say(...content) {
      root.replaceChildren(...content);
      fit();
    },
    destroy: () => observer.disconnect(),
  };
}

/**
 * @param {Story["pseudocode"]} lines
 * @returns {Panel}
 */
export function pseudocodePanel(lines) {
  const rows = lines.map(({ text, indent }) =>
    element("li", { style: `padding-left:${0.5 + indent}em` }, text),
  );
  const root = element("ol.ssg-pseudocode", { "aria-label": "Pseudocode" }, ...rows);
  return {
    root,
    show: ({ line }) => rows.forEach((row, i) => row.setAttribute("aria-current", lines[i].name === line)),
  };
}

/**
 * @param {string[][]} legend
 * @param {Look} look
 * @param {import("./graph.js").Graph} graph
 * @returns {Panel} It lists the states that are on screen.
 */
export function legendPanel(legend, look, graph) {
  const root = element("div.ssg-legend");
  let listed = null;
  /** @type {Record<string, HTMLCanvasElement>} */
  const swatches = {};
  /** @type {(state: string) => HTMLCanvasElement} */
  const swatch = (state) => {
    const canvas = element("canvas", { width: 120, height: 84, "aria-hidden": "true" });
    const ctx = canvas.getContext("2d");
    ctx.scale(2, 2);
    drawNode(ctx, { x: 30, y: 21, width: 48, split: 48, label: "", weight: "" }, look.styles[state], look, 1);
    return canvas;
  };
  return {
    root,
    show() {
      const frame = graph.explained;
      const entries = (frame.legend ?? legend).filter(([state]) => frame.states.includes(state));
      if (listed === entries.join()) return;
      listed = entries.join();
      root.replaceChildren(
        ...entries.map(([state, label]) => element("span", {}, (swatches[state] ??= swatch(state)), label)),
        graph.canvas.picture.key,
        graph.canvas.items.some(({ share }) => share !== undefined)
          ? element("span", {}, "◔ share of the budget")
          : "",
      );
    },
  };
}

/**
 * @param {Frame[]} frames
 * @param {(picked: number[]) => void} pick Hears a cell's row, and its place in that row.
 * @param {(weight: number) => void} [fill] Hears of a click in a row that is to be filled.
 * @returns {Panel} As high as the most rows of any frame, so that the graph never jumps.
 */
export function rowsPanel(frames, pick, fill) {
  const most = frames.reduce((count, { rows = [] }) => Math.max(count, rows.length), 0);
  const root = element("div.ssg-rows", { style: `height:${most * 1.75}em` });
  root.hidden = !most;
  /** @type {(part: "label" | "note") => string} Fixed for the story, so that strips keep their places. */
  const column = (part) =>
    `${frames.flatMap(({ rows = [] }) => rows).reduce((widest, row) => Math.max(widest, row[part].length), 0) * 0.56}em`;
  root.style.gridTemplateColumns = `min(${column("label")} + 1em, 25%) minmax(0, 1fr) min(${column("note")}, 25%)`;
  /** @type {(label: string, cell: Cell, slots: number, few: boolean, at: number[]) => HTMLElement} */
  const cellOf = (label, cell, slots, few, at) => {
    const width = 100 / Math.max(1, Math.min(slots, 120));
    const place = { style: `left:${cell.at * (100 - width)}%;min-width:${width}%`, title: cell.text };
    const name = `${label} reaches ${cell.text}`;
    const face =
      cell.text.length * slots <= 64 || (cell.lit && few && cell.text.length < 12) ? cell.text : "";
    const made = cell.items
      ? element(
          "button.ssg-cell",
          { ...place, type: "button", "aria-label": name, onclick: () => pick(at) },
          face,
        )
      : element("span.ssg-cell", place, face);
    made.classList.toggle("ssg-lit", cell.lit);
    return made;
  };
  /** @type {(row: Row, number: number) => HTMLElement[]} */
  const stripOf = ({ label, cells, slots, to_fill: toFill }, row) => {
    const few = cells.filter(({ lit }) => lit).length < 3;
    if (!toFill || !fill) return cells.map((cell, i) => cellOf(label, cell, slots, few, [row, i]));
    return Array.from({ length: slots }, (_, weight) => {
      const style = `left:${(weight * 100) / slots}%;width:${100 / slots}%`;
      const pressed = String(cells.some(({ text }) => text === String(weight)));
      const attributes = { style, type: "button", "aria-pressed": pressed, onclick: () => fill(weight) };
      return element("button.ssg-cell", attributes, String(weight));
    });
  };
  return {
    root,
    show({ rows = [] }) {
      root.replaceChildren(
        ...rows.flatMap((row, number) => [
          element("span.ssg-row-label", { title: row.label }, row.label),
          element("div.ssg-strip", {}, ...stripOf(row, number)),
          element("span.ssg-row-note", { title: row.note }, row.note),
        ]),
      );
    },
  };
}
