// @ts-check
// A line with a button that copies it (`Copyable` in session/controls.py).

import { element } from "../common/dom.js";

/**
 * @param {HTMLElement} parent
 * @param {import("./widgets.js").Shell} shell
 * @returns {import("./widgets.js").Mounted}
 */
export function copyWidget(parent, { link, key, connected }) {
  const field = element("input", { type: "text", readonly: "", onfocus: () => field.select() });
  const copy = async () => {
    // The click may have ended the typing in a field that this line follows from, so the session is asked.
    const text = connected() ? link.ask(key, {}) : Promise.resolve(field.value);
    const blob = text.then((now) =>
      now === null ? Promise.reject() : new Blob([now], { type: "text/plain" }),
    );
    try {
      await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
      button.textContent = "Copied";
    } catch {
      // Over plain http there is no clipboard to write to.
      await blob.catch(() => {});
      field.select();
      button.textContent = (await text) !== null && document.execCommand("copy") ? "Copied" : "Copy";
    }
    setTimeout(() => (button.textContent = "Copy"), 2000);
  };
  const button = element("button", { type: "button", onclick: copy }, "Copy");
  const root = parent.appendChild(element("div.ssg-copy", {}, field, button));
  return {
    root,
    update: ({ text, label }) => Object.assign(field, { value: text, ariaLabel: label }),
    destroy: () => root.remove(),
  };
}
