// The field that finds a node by its name.

import { element } from "../common/dom.js";

/** @import {Item} from "./types.js" */

const MOST_MATCHES = 8;
let searches = 0;

/**
 * @param {() => Item[]} items
 * @param {(item: Item) => void} choose
 * @returns {[HTMLInputElement, HTMLElement]} The field, and its list of suggestions.
 */
export function searchField(items, choose) {
  const matches = element("datalist", { id: `ssg-matches-${++searches}` });
  const field = element("input.ssg-search", {
    type: "search",
    placeholder: "Find a node",
    "aria-label": "Find a node",
    title: "Find a node (/)",
    list: matches.id,
  });
  /** @type {() => Item[]} */
  const found = () => {
    const text = field.value
      .trim()
      .toLowerCase()
      .replace(/^#(?=\d)/, ""); // as captions write a number
    /** @type {(item: Item) => number} */
    const rank = ({ name }) =>
      Number(name.toLowerCase() !== text) + Number(!name.toLowerCase().startsWith(text));
    return items()
      .filter(({ name, members }) => text && !members && name.toLowerCase().includes(text))
      .sort((a, b) => rank(a) - rank(b))
      .slice(0, MOST_MATCHES);
  };
  const leave = () => field.closest(".ssg-player")?.focus({ preventScroll: true });
  const finish = () => {
    const [item] = found();
    if (!item) return;
    choose(item);
    field.value = "";
    leave();
  };
  field.addEventListener("input", (/** @type {InputEvent} */ { inputType }) => {
    // Taking a suggestion is the one input that is not typed.
    if (!inputType || inputType === "insertReplacementText") return finish();
    const suggested = found();
    field.setAttribute("aria-invalid", Boolean(field.value.trim()) && !suggested.length);
    matches.replaceChildren(...suggested.map(({ name }) => element("option", { value: name })));
  });
  field.addEventListener("keydown", (/** @type {KeyboardEvent} */ { key }) => {
    if (key === "Enter") finish();
    if (key === "Escape") leave();
  });
  return [field, matches];
}
