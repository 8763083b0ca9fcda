// @ts-check
// Undo and Redo for the open graph: two buttons beside the tabs, and their keys anywhere on the page.

import { button, element, icon, REDO_ICON, UNDO_ICON } from "../common/dom.js";

const COMMAND = /Mac|iPhone|iPad/.test(navigator.platform) ? "⌘" : "Ctrl+";
const NOTICE_MILLISECONDS = 2500;

/**
 * @param {HTMLElement} parent
 * @param {import("./widgets.js").Shell} shell
 * @returns {import("./widgets.js").Mounted}
 */
export function historyWidget(parent, { link }) {
  let [shown, timer] = [{ record: "", name: "" }, 0];
  /** @type {EventTarget | null} A field with text that is not yet entered, which has an undo of its own. */
  let typing = null;
  const notice = element("span.ssg-undone", { role: "status" });

  const undoOrRedo = (/** @type {boolean} */ forwards) => {
    const label = link.document(shown.record).next(forwards);
    if (!label) return;
    link.document(shown.record).undoOrRedo(forwards);
    notice.textContent = `${forwards ? "Redid" : "Undid"} ${label} in ${shown.name}`;
    clearTimeout(timer);
    timer = window.setTimeout(() => (notice.textContent = ""), NOTICE_MILLISECONDS);
  };
  const buttons = [
    button("Undo", "", () => undoOrRedo(false), icon(UNDO_ICON)),
    button("Redo", "", () => undoOrRedo(true), icon(REDO_ICON)),
  ];
  const root = parent.appendChild(element("div.ssg.ssg-history", {}, ...buttons, notice));
  // A click leaves the focus where it is, so that the keys still work there.
  root.addEventListener("mousedown", (/** @type {Event} */ event) => event.preventDefault());

  const draw = () => {
    const labels = [false, true].map((forwards) => link.document(shown.record).next(forwards));
    buttons.forEach((made, at) => {
      // Not `disabled`, which would drop the focus of someone who has just pressed it.
      made.setAttribute("aria-disabled", String(!labels[at]));
      made.title = `${made.ariaLabel} ${labels[at]} (${COMMAND}${at ? "Shift+Z" : "Z"})`;
    });
    root.classList.toggle("ssg-unused", !labels.some(Boolean));
  };

  const onKey = (/** @type {KeyboardEvent} */ event) => {
    const target = /** @type {HTMLElement} */ (event.target);
    if (event.key === "Enter" && target.matches("input")) typing = null;
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !/^[zy]$/i.test(event.key)) return;
    const ownUndo =
      target === typing || target.matches("textarea") || target.closest("dialog, [role=dialog]");
    if (ownUndo && !target.closest("[data-writes-document]")) return;
    event.preventDefault();
    undoOrRedo(event.shiftKey || /y/i.test(event.key));
  };
  const onInput = (/** @type {Event} */ event) =>
    (typing = event instanceof InputEvent ? event.target : null);
  const listening = new AbortController();
  const everywhere = { capture: true, signal: listening.signal };
  addEventListener("keydown", onKey, everywhere);
  addEventListener("input", onInput, everywhere);
  addEventListener("focusout", () => (typing = null), everywhere);
  link.events.addEventListener("record", draw, listening);

  return {
    root,
    update(data) {
      shown = data;
      draw();
    },
    destroy() {
      listening.abort();
      clearTimeout(timer);
      root.remove();
    },
  };
}
