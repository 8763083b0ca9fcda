// The parts of the browser program that a view can show (`Widget` in session/controls.py), for any shell.

import { copyWidget } from "./copy.js";
import { codeWidget } from "../code/pane.js";
import { gridWidget } from "./grid.js";
import { historyWidget } from "./history.js";
import { mapWidget } from "./map.js";
import { planWidget } from "../plan/widget.js";
import { playerWidget } from "./stage.js";
import { tallyWidget } from "./tally.js";

/**
 * What a shell gives a widget.
 * @typedef {object} Shell
 * @property {import("../store/link.js").Link} link
 * @property {string} key The widget's, for `link.send` and `link.ask`.
 * @property {(name: "vis" | "plotly") => Promise<unknown>} library Loads it.
 * @property {() => boolean} connected Whether the session can be reached.
 */
/** @typedef {{root: HTMLElement, update: (data: any, dark: boolean) => void, destroy: () => void}} Mounted */

/** @type {Record<string, (parent: HTMLElement, shell: Shell) => Mounted>} Styles are listed in widgets.css. */
const KINDS = {
  code: codeWidget,
  player: playerWidget,
  plan: planWidget,
  copy: copyWidget,
  grid: gridWidget,
  history: historyWidget,
  map: mapWidget,
  tally: tallyWidget,
};

/** @type {Record<string, Promise<unknown>>} On the window, since a page may hold several copies of this file. */
const loading = (window.ssgvizLibraries ??= {});

/**
 * @param {string} path On the app's own server.
 * @returns {Promise<unknown>} Settles once the script has run, which it does only once.
 */
export function loadScript(path) {
  loading[path] ??= new Promise((resolve, reject) => {
    const onerror = () => {
      delete loading[path];
      reject(new Error(`could not load ${path}`));
    };
    document.head.append(
      Object.assign(document.createElement("script"), { src: path, onload: resolve, onerror }),
    );
  });
  return loading[path];
}

/**
 * Shows a widget in `parent`, or updates the one that is there.
 * @param {HTMLElement & {mounted?: Mounted & {kind: string}}} parent
 * @param {{kind: string, data: object, below: number}} widget
 * @param {Shell} shell
 * @param {{dark: boolean, page: Element}} surroundings `page` is the element that scrolls with the widget.
 */
export async function showWidget(parent, { kind, data, below }, shell, { dark, page }) {
  await shell.library("vis");
  if (!parent.isConnected) return;
  if (parent.mounted?.kind !== kind) removeWidget(parent);
  parent.mounted ??= { kind, ...KINDS[kind](parent, shell) };
  fillWindow(parent.mounted.root, page, below);
  parent.mounted.update(data, dark);
}

/** @param {HTMLElement & {mounted?: Mounted}} parent */
export function removeWidget(parent) {
  parent.mounted?.destroy();
  delete parent.mounted;
}

/**
 * Keeps --ssg-reserve at the height of all that is above `root` on the page, plus `below` pixels.
 * @param {HTMLElement & {filling?: ResizeObserver}} root
 * @param {Element} page
 * @param {number} below
 */
function fillWindow(root, page, below) {
  const measure = () => {
    if (!root.isConnected) return root.filling?.disconnect();
    const above = root.parentElement.getBoundingClientRect().top - page.getBoundingClientRect().top;
    root.style.setProperty("--ssg-reserve", `${Math.round(above) + below}px`);
  };
  root.filling?.disconnect();
  root.filling = new ResizeObserver(() => requestAnimationFrame(measure));
  root.filling.observe(page);
  measure();
}
