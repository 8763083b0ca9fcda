// The editor as a widget. Its other half is session/views/edit.py.

import { applyTheme } from "../common/dom.js";
import { Editor } from "../editor/editor.js";

/**
 * @param {HTMLElement} parent
 * @param {import("./widgets.js").Shell} shell
 * @returns {import("./widgets.js").Mounted}
 */
export function editorWidget(parent, { link, key, connected }) {
  const holder = parent.appendChild(document.createElement("div"));
  /** @type {Editor | null} */
  let editor = null;
  let reload = () => {};
  const listening = new AbortController();
  link.events.addEventListener("record", () => reload(), listening);

  /** @type {import("../editor/editor.js").Host} */
  const host = {
    document: (id) => link.document(id),
    isBehind: (id, received) => link.isBehind(id, received),
    ask: (kind, payload) => (connected() ? link.ask(key, { kind, payload }) : Promise.resolve(null)),
  };
  return {
    root: holder,
    update(data, dark) {
      editor ??= new Editor(holder, data.options, host);
      reload = () => editor.load(data, applyTheme(editor.root, data.theme, dark));
      reload();
    },
    destroy() {
      listening.abort();
      editor?.destroy();
      holder.remove();
    },
  };
}
