// Building elements. Text only ever goes in as text.

import { SIZES } from "./shapes.js";

/**
 * @param {string} name A tag, then any classes: "div.ssg-bar".
 * @param {Record<string, any>} [attributes] Those that start with "on" are listeners.
 * @param {...(Node | string)} children
 * @returns {any}
 */
export function element(name, attributes = {}, ...children) {
  const [tag, ...classes] = name.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) made.addEventListener(key.slice(2), value);
    else made.setAttribute(key, value);
  }
  made.append(...children);
  return made;
}

/**
 * @param {string} path SVG path data on a 24 × 24 grid, drawn as a stroke.
 * @returns {SVGElement}
 */
export function icon(path) {
  const space = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(space, "svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(space, "path")).setAttribute("d", path);
  return svg;
}

/**
 * @param {string} label What it does, for screen readers and the tooltip.
 * @param {string} key The key that does the same, or "".
 * @param {() => void} action
 * @param {...(Node | string)} face
 * @returns {HTMLButtonElement}
 */
export function button(label, key, action, ...face) {
  const title = key ? `${label} (${key})` : label;
  return element(
    "button.ssg-button",
    { type: "button", "aria-label": label, title, onclick: action },
    ...face,
  );
}

/** @returns {boolean} */
export function motionAllowed() {
  return !matchMedia("(prefers-reduced-motion: reduce)").matches;
}

/**
 * Sets the palette's colours on `root` as --ssg-* variables, and the sizes for drawing.
 * @param {HTMLElement} root
 * @param {import("../player/types.js").Theme} theme
 * @param {boolean} dark
 * @returns {import("../player/types.js").Look}
 */
export function applyTheme(root, theme, dark) {
  const palette = theme.palettes[dark ? "dark" : "light"];
  for (const [name, colour] of Object.entries(palette)) root.style.setProperty(`--ssg-${name}`, colour);
  root.style.colorScheme = dark ? "dark" : "light";
  Object.assign(SIZES, theme.sizes);
  return { ...theme, palette };
}

export const UNDO_ICON = "M9 14 4 9l5-5M4 9h10a6 6 0 0 1 0 12h-3";
export const REDO_ICON = "m15 14 5-5-5-5M20 9H10a6 6 0 0 0 0 12h3";
