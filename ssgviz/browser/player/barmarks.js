// What a proof draws on the budget bar: bounds above it, and the parts of a weight within and below it.

import { element } from "../common/dom.js";

/** @import {Frame} from "./types.js" */

const GAP = 10; // between labels, in pixels

/**
 * Centres each label on its place, then moves labels apart and keeps them within the track.
 * If they need more room than it has, they take it on the right, as the left is the screen's edge on a phone.
 * @param {{label: HTMLElement, at: number}[]} labels From left to right; `at` is a share of the track.
 * @param {number} width
 */
function spread(labels, width) {
  const widths = labels.map(({ label }) => label.offsetWidth);
  const lefts = labels.map(({ at }, i) => at * width - widths[i] / 2);
  for (let i = 0, free = 0; i < lefts.length; free = lefts[i] + widths[i++] + GAP)
    lefts[i] = Math.max(lefts[i], free);
  const needed = widths.reduce((sum, own) => sum + own + GAP, -GAP);
  for (let i = lefts.length - 1, free = Math.max(width, needed); i >= 0; free = lefts[i--] - GAP)
    lefts[i] = Math.min(lefts[i], free - widths[i]);
  labels.forEach(({ label }, i) => (label.style.left = `${lefts[i]}px`));
}

/**
 * @param {HTMLElement} bar The budget panel. It keeps room for the labels of any frame, so that nothing jumps.
 * @param {Frame[]} frames
 * @returns {import("./panels.js").Panel & {destroy: () => void}}
 */
export function barMarksPanel(bar, frames) {
  const track = /** @type {HTMLElement} */ (bar.querySelector(".ssg-bar-track"));
  const budgetAt = parseFloat(bar.querySelector(".ssg-bar-limit").style.width) / 100;
  const root = track.appendChild(element("span.ssg-bar-marks"));
  for (const kind of ["marks", "parts"])
    bar.classList.toggle(
      `ssg-with-${kind}`,
      frames.some((frame) => frame.bar?.[kind].length),
    );
  /** @type {(share: number) => number} */
  const along = (share) => Math.min(1, share * budgetAt);
  /** @type {{label: HTMLElement, at: number}[][]} */
  let rows = [];
  const place = () => rows.forEach((labels) => labels.length && spread(labels, track.clientWidth));
  const observer = new ResizeObserver(() => requestAnimationFrame(place));
  observer.observe(track);
  return {
    root,
    show({ bar: shown }) {
      root.replaceChildren();
      const marks = (shown?.marks ?? []).toSorted(([a], [b]) => a - b);
      let end = 0;
      const parts = (shown?.parts ?? []).map(([share, text], i) => {
        const [from, to, shade] = [along(end), along((end += share)), `ssg-shade-${i % 3}`];
        const style = `left:${from * 100}%;width:${(to - from) * 100}%`;
        if (share) root.append(element(`span.ssg-bar-part.${shade}`, { style }));
        return { label: element(`span.ssg-part-label.${shade}`, {}, text), at: (from + to) / 2 };
      });
      const bounds = marks.map(([share, text]) => {
        const beyond = along(share) === 1;
        if (!beyond) root.append(element("span.ssg-bar-mark", { style: `left:${along(share) * 100}%` }));
        return { label: element("span.ssg-mark-label", {}, beyond ? `${text} →` : text), at: along(share) };
      });
      rows = [bounds, parts];
      root.append(...rows.flat().map(({ label }) => label));
      place();
    },
    destroy() {
      observer.disconnect();
      root.remove();
    },
  };
}
