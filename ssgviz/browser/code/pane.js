// @ts-check
// The site's code pane (session/views/code_pane.py). A text area lies over a copy of its lines, which carry
// the numbers and the marks. The text is stored as it is typed, and goes to Python to be run only on request.

import { applyTheme, element } from "../common/dom.js";
import { LINE_EVENT, keepInView } from "../player/code.js";

const INDENT = "    ";
const MILLISECONDS_TO_STORE = 400;

/**
 * @typedef {object} Data
 * @property {string} record
 * @property {string} name
 * @property {string} example
 * @property {string | null} running The text whose run is on screen.
 * @property {{line: number, message: string} | null} fault
 * @property {number} mostCharacters
 * @property {any} theme
 */

class Pane {
  /**
   * @param {HTMLElement} parent
   * @param {import("../app/widgets.js").Shell} shell
   */
  constructor(parent, shell) {
    this.shell = shell;
    /** @type {Data | null} */
    this.data = null;
    this.lit = this.storing = 0;
    this.leaving = false;
    const plain = { spellcheck: "false", autocapitalize: "off", autocomplete: "off", autocorrect: "off" };
    const about = { "aria-label": "Python code", title: "Esc, then Tab, leaves the code" };
    this.text = /** @type {HTMLTextAreaElement} */ (element("textarea", { ...plain, ...about }));
    this.lines = element("div.ssg-code-copy", { "aria-hidden": "true" });
    this.box = element("div.ssg-code-box", {}, element("div.ssg-code-sheet", {}, this.lines, this.text));
    this.message = element("p.ssg-code-message", { role: "status" });
    this.file = /** @type {HTMLInputElement} */ (
      element("input", { type: "file", accept: ".py", hidden: "" })
    );
    /** @type {(label: string, title: string, onclick: () => void, style?: string) => HTMLElement} */
    const button = (label, title, onclick, style = "") =>
      element(`button.ssg-button${style}`, { type: "button", title, onclick }, label);
    this.back = button("Bring back", "Swap in the text that was replaced", () =>
      this.#replace(this.#replaced.at(-1), true),
    );
    const tools = [
      button("Run", "Ctrl-Enter", () => this.#run(), ".ssg-primary"),
      button("Open…", "Put a file's text here, without running it", () => this.file.click()),
      button("Download", "Save this text as a file", () => this.#download()),
      button("Example", "Put the example here, and keep your text", () =>
        this.#replace(this.data?.example ?? ""),
      ),
      this.back,
    ];
    const bar = element("div.ssg-code-tools", {}, ...tools, this.file);
    this.root = parent.appendChild(element("div.ssg.ssg-code", {}, bar, this.box, this.message));

    this.listening = new AbortController();
    const { signal } = this.listening;
    this.text.addEventListener("input", () => this.#typed());
    this.text.addEventListener("keydown", (event) => this.#key(event));
    this.text.addEventListener("blur", () => this.#store());
    this.file.addEventListener("change", () => this.#open());
    window.addEventListener("pagehide", () => this.#store(), { signal });
    window.addEventListener(LINE_EVENT, (event) => this.#light(/** @type {CustomEvent} */ (event).detail), {
      signal,
    });
    shell.link.events.addEventListener("record", () => this.#load(), { signal });
  }

  /** @type {(data: Data, dark: boolean) => void} */
  update(data, dark) {
    applyTheme(this.root, data.theme, dark);
    const newFault = data.fault && data.fault.line !== this.data?.fault?.line;
    this.data = data;
    this.#load();
    if (newFault) this.#reveal(data.fault?.line ?? 0);
  }

  destroy() {
    this.#store();
    this.listening.abort();
    this.root.remove();
  }

  /** Takes the stored text, which another tab may have changed, unless there is newer typing. */
  #load() {
    if (!this.data) return;
    const stored = this.shell.link.store.records.get(this.data.record)?.source?.value ?? this.data.example;
    if (!this.storing && stored !== this.text.value) this.text.value = stored;
    this.#draw();
  }

  #typed() {
    clearTimeout(this.storing);
    this.storing = window.setTimeout(() => this.#store(), MILLISECONDS_TO_STORE);
    this.#draw();
  }

  #store() {
    if (!this.storing || !this.data) return;
    clearTimeout(this.storing);
    this.storing = 0;
    this.shell.link.write(this.data.record, { source: this.text.value });
  }

  #run() {
    this.#store();
    this.shell.link.send(this.shell.key, { text: this.text.value });
  }

  /** Marks belong to the text that was run, so they go once it is changed. */
  #draw() {
    const current = this.text.value === this.data?.running;
    const fault = current ? this.data?.fault : null;
    /** @type {(text: string, place: number) => HTMLElement} */
    const row = (text, place) => {
      const mark = place + 1 === fault?.line ? ".ssg-code-fault" : "";
      return element(
        `div${mark}`,
        { "aria-current": String(current && place + 1 === this.lit) },
        text || " ",
      );
    };
    this.back.hidden = !this.#replaced.length;
    this.lines.replaceChildren(...this.text.value.split("\n").map(row));
    this.message.classList.toggle("ssg-code-fault", Boolean(fault));
    const hint = current ? "" : "Press Run to see this code on the graph.";
    this.message.textContent = fault ? `Line ${fault.line}: ${fault.message}` : hint;
  }

  /** @param {number} line */
  #light(line) {
    this.lit = line;
    this.#draw();
    if (!this.text.matches(":focus")) this.#reveal(line);
  }

  /** @param {number} line */
  #reveal(line) {
    const row = this.lines.children[line - 1];
    if (row instanceof HTMLElement) keepInView(this.box, row);
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const { value, selectionStart, selectionEnd } = this.text;
    const start = value.slice(0, selectionStart).lastIndexOf("\n") + 1;
    const before = value.slice(start, selectionStart);
    const leaving = this.leaving;
    this.leaving = event.key === "Escape" || (leaving && event.key === "Shift");
    event.stopPropagation(); // the player's keys and the graph's Undo are not meant
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) this.#run();
    else if (event.key === "Enter" && !event.isComposing) {
      const opens = /^[^#]*:\s*(#.*)?$/.test(before);
      this.#insert(`\n${before.match(/^ */)?.[0]}${opens ? INDENT : ""}`);
    } else if (event.key === "Tab" && !leaving && (event.shiftKey || selectionEnd > selectionStart)) {
      const block = value.slice(start, selectionEnd);
      const moved = event.shiftKey ? block.replace(/^ {1,4}/gm, "") : block.replace(/^(?=.)/gm, INDENT);
      this.text.setSelectionRange(start, selectionEnd);
      this.#insert(moved);
      if (selectionEnd > selectionStart) this.text.setSelectionRange(start, start + moved.length);
    } else if (event.key === "Tab" && !leaving) this.#insert(INDENT);
    else return;
    event.preventDefault();
  }

  /** @param {string} text Goes in as if typed, which is the only way that keeps the text area's undo. */
  #insert(text) {
    if (text) document.execCommand("insertText", false, text);
    else if (this.text.selectionEnd > this.text.selectionStart) document.execCommand("delete");
  }

  /** @returns {string[]} The texts that gave way to the example or a file, the latest last. */
  get #replaced() {
    return this.shell.link.store.records.get(this.data?.record)?.replaced?.value ?? [];
  }

  /**
   * @param {string} text
   * @param {boolean} [returning] The text that it replaces then waits longest, so that all come round.
   */
  #replace(text, returning = false) {
    const own = [this.text.value].filter((old) => old.trim() && ![text, this.data.example].includes(old));
    const others = this.#replaced.filter((old) => ![text, ...own].includes(old));
    const replaced = returning ? [...own, ...others] : [...others, ...own];
    this.shell.link.write(this.data.record, { source: text, replaced });
    this.text.focus();
    this.text.select();
    this.#insert(text);
    this.text.setSelectionRange(0, 0);
    this.box.scrollTop = 0;
  }

  async #open() {
    const [file] = this.file.files ?? [];
    const most = this.data?.mostCharacters ?? 0;
    if (file?.size > most) this.message.textContent = `${file.name} is over ${most.toLocaleString()} bytes.`;
    else if (file) this.#replace((await file.text()).replace(/\r\n?/g, "\n"));
    this.file.value = "";
  }

  #download() {
    const href = `data:text/x-python;charset=utf-8,${encodeURIComponent(this.text.value)}`;
    element("a", { href, download: this.data?.name }).click();
  }
}

/** @type {(parent: HTMLElement, shell: import("../app/widgets.js").Shell) => import("../app/widgets.js").Mounted} */
export function codeWidget(parent, shell) {
  const pane = new Pane(parent, shell);
  return { root: pane.root, update: pane.update.bind(pane), destroy: pane.destroy.bind(pane) };
}
