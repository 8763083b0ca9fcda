// The lines of a proof, which gather beside the graph. A line lights the nodes that it speaks of.

import { element } from "../common/dom.js";
import { typeset } from "./math.js";

/** @import {Formula} from "./math.js" */
/**
 * @typedef {{words: (string | Formula)[], claim: Formula | null, numbers: Formula | null,
 *   items: number[], heading: boolean}} ProofLine
 */

const PUNCTUATION = /^[.,:;?!)]+/; // stays on the line of the formula before it
const SIZES = [1.07, 1, 0.93, 0.86]; // past the last, the panel scrolls

/**
 * @param {ProofLine} line
 * @param {(items: number[] | null) => void} light
 * @returns {HTMLElement}
 */
function lineElement({ words, claim, numbers, items, heading }, light) {
  const text = words.flatMap((piece, i) => {
    if (typeof piece === "string") return [i ? piece.replace(PUNCTUATION, "") : piece];
    const [pieces, following] = [typeset(piece), words[i + 1]];
    const stop = typeof following === "string" ? (following.match(PUNCTUATION)?.[0] ?? "") : "";
    return [...pieces.slice(0, -1), element("span.ssg-unbroken", {}, pieces.at(-1), stop)];
  });
  const formulas = [
    ...(claim ? [element("span.ssg-claim", {}, ...typeset(claim))] : []),
    ...(numbers ? [element("span.ssg-in-numbers", {}, ...typeset(numbers))] : []),
  ];
  const [on, off] = [() => light(items), () => light(null)];
  const lighting = { tabindex: 0, onpointerenter: on, onfocus: on, onpointerleave: off, onblur: off };
  return element(
    heading ? "li.ssg-proof-heading" : "li",
    items.length ? lighting : {},
    element("span.ssg-words", {}, ...text),
    ...(formulas.length ? [element("span.ssg-formulas", {}, ...formulas)] : []),
  );
}

/**
 * @param {ProofLine[]} lines All of a story's. A frame has the numbers of those that it shows.
 * @param {import("./types.js").Frame[]} frames
 * @param {(items: number[] | null) => void} light
 * @returns {import("./panels.js").Panel & {destroy: () => void}}
 */
export function proofPanel(lines, frames, light) {
  const rows = lines.map((line) => lineElement(line, light));
  const list = element("ol");
  const root = element("section.ssg-proof", { "aria-label": "The argument so far", tabindex: 0 }, list);
  // An exercise's lines are the same at every step: its task, and then its rules.
  const same = frames.every(({ proof }) => String(proof) === String(frames[0].proof));
  root.classList.toggle(
    "ssg-task",
    same && Boolean(lines[frames[0].proof?.[0]]?.heading) && lines.length > 1,
  );
  const fit = () => {
    for (const share of SIZES) {
      list.style.fontSize = `${share}em`;
      if (root.scrollHeight <= root.clientHeight + 1) break;
    }
    // The new lines are in view from their start.
    const first = list.querySelector('[aria-current="true"]') ?? list.lastElementChild;
    root.scrollTop = first ? first.offsetTop - list.offsetTop : 0;
  };
  const observer = new ResizeObserver(() => requestAnimationFrame(fit));
  observer.observe(root);
  return {
    root,
    show(frame) {
      const shown = frame.proof ?? [];
      // By text, since a line that stays while the picture changes is another line with no items.
      const before = (frames[frames.indexOf(frame) - 1]?.proof ?? []).map((line) => rows[line].textContent);
      for (const line of shown)
        rows[line].setAttribute("aria-current", String(!before.includes(rows[line].textContent)));
      light(null);
      list.replaceChildren(...shown.map((line) => rows[line]));
      fit();
    },
    destroy: () => observer.disconnect(),
  };
}
