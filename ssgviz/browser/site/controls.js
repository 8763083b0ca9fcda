// Each of the session's controls (session/controls.py) as elements. The twin of ui/draw.py.

import { removeWidget } from "../app/widgets.js";
import { element } from "../common/dom.js";

/**
 * @typedef {object} Page What the controls need of the page.
 * @property {(key: string, value?: unknown) => void} act
 * @property {(parent: HTMLElement, widget: any) => void} showWidget
 */
/** @typedef {{root: HTMLElement, update: (control: any) => void, destroy?: () => void}} Drawn */

const MOST_BYTES = 100_000_000; // as in formats/parsing/limits.py
const SPAN_TAGS = { plain: "span", strong: "strong", emphasis: "em", badge: "span.site-badge" };

/** A list of controls in one element. A control that stays keeps its element, and so its focus and state. */
export class Controls {
  /**
   * @param {HTMLElement} root
   * @param {Page} page
   */
  constructor(root, page) {
    this.root = root;
    this.page = page;
    /** @type {Map<string, Drawn>} */
    this.drawn = new Map();
  }

  /** @param {any[]} controls */
  update(controls) {
    const before = this.drawn;
    this.drawn = new Map();
    controls.forEach((control, place) => {
      const name = [control.type, control.key || place, control.style, control.lines].join();
      this.drawn.set(name, before.get(name) ?? KINDS[control.type](control, this.page));
      before.delete(name);
    });
    for (const gone of before.values()) remove(gone);
    [...this.drawn.values()].forEach(({ root, update }, place) => {
      if (this.root.children[place] !== root) this.root.insertBefore(root, this.root.children[place] ?? null);
      if (controls[place].key) root.dataset.key = controls[place].key;
      update(controls[place]);
    });
  }

  destroy() {
    for (const drawn of this.drawn.values()) remove(drawn);
    this.drawn.clear();
  }
}

/** @param {Drawn} drawn */
function remove({ root, destroy }) {
  destroy?.();
  root.remove();
}

/** @type {(control: any, page: Page) => Drawn} */
function button({ key, style }, page) {
  const root = element(`button.site-button.site-${style ?? "secondary"}`, {
    type: "button",
    onclick: () => page.act(key),
  });
  return {
    root,
    update: ({ label, help, disabled }) =>
      Object.assign(root, { textContent: label, title: help ?? "", disabled }),
  };
}

/** @type {(input: HTMLElement, show: (control: any) => void, tag?: string) => Drawn} A label with its input. */
function labelled(input, show, tag = "label") {
  const words = element(tag === "label" ? "span.site-label" : "legend.site-label");
  const error = element("small.site-red", { role: "alert" });
  const root = element(`${tag}.site-input`, {}, words, input, error);
  const update = (/** @type {any} */ control) => {
    const { label, hint, help, width } = control;
    words.replaceChildren(label, ...(hint ? [" ", element("small", {}, hint)] : []));
    words.classList.toggle("site-unseen", !control.labelled);
    root.title = help ?? "";
    error.textContent = control.error ?? "";
    root.style.width = width ? `${width}px` : "";
    show(control);
  };
  return { root, update };
}

/** @type {(input: HTMLInputElement, send: () => void) => Drawn} What is being typed is left alone until it is sent. */
function typed(input, send) {
  let typing = false;
  input.addEventListener("input", () => (typing = true));
  input.addEventListener("change", () => {
    typing = false;
    send();
  });
  return labelled(input, ({ value, placeholder, least, most }) => {
    Object.assign(input, { placeholder: placeholder ?? "", min: least ?? "", max: most ?? "" });
    if (!typing && input.value !== String(value)) input.value = value;
  });
}

/** @type {(control: any, page: Page, type: "radio" | "checkbox") => Drawn} */
function ticked({ key, style }, page, type) {
  const list = element(`div.site-${style === "tabs" ? "tabs" : "options"}`);
  list.addEventListener("change", () => {
    const values = [...list.querySelectorAll(":checked")].map((input) => input.value);
    page.act(key, type === "radio" ? values[0] : values);
  });
  let listed = "";
  const show = (/** @type {any} */ { options, hints, value }) => {
    /** @type {(option: string[]) => HTMLElement} */
    const item = ([option, label]) =>
      element(
        "label",
        {},
        element("input", { type, name: key, value: option }),
        label,
        element("small", {}, hints?.[option] ?? ""),
      );
    if (listed !== (listed = JSON.stringify([options, hints]))) list.replaceChildren(...options.map(item));
    for (const input of list.querySelectorAll("input")) input.checked = [value].flat().includes(input.value);
  };
  return labelled(list, show, "fieldset");
}

/** @type {(file: File) => Promise<string[]>} Its name and its content in base 64. */
const read = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () =>
      resolve([file.name, String(reader.result).split("base64,").at(-1).replace("data:", "")]);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file.slice(0, MOST_BYTES + 1)); // enough for the reader to refuse it
  });

/** @type {Record<string, (control: any, page: Page) => Drawn>} */
const KINDS = {
  Button: button,
  Download: button,

  Text() {
    const root = element("p.site-text");
    /** @type {(span: {text: string, style: string, colour: string | null}) => HTMLElement} */
    const spanOf = ({ text, style, colour }) =>
      element(SPAN_TAGS[style] + (colour ? `.site-${colour}` : ""), {}, text);
    const update = (/** @type {any} */ { spans, small, help }) => {
      root.replaceChildren(...spans.map(spanOf));
      root.classList.toggle("site-small", small);
      root.title = help;
    };
    return { root, update };
  },

  Alert() {
    const root = element("p", { role: "alert" });
    return {
      root,
      update: ({ text, kind }) =>
        Object.assign(root, { textContent: text, className: `site-alert site-${kind}` }),
    };
  },

  Choice(control, page) {
    if (control.style !== "list") return ticked(control, page, "radio");
    const list = element("select", { onchange: () => page.act(control.key, list.value) });
    let listed = "";
    return labelled(list, ({ options, value, label }) => {
      const all = [...(value === null ? [["", label]] : []), ...options];
      if (listed !== (listed = JSON.stringify(all)))
        list.replaceChildren(...all.map(([option, text]) => new Option(text, option)));
      list.value = value ?? "";
    });
  },

  Several: (control, page) => ticked(control, page, "checkbox"),

  Field({ key, lines }, page) {
    const input =
      lines > 1
        ? element("textarea", { rows: lines })
        : element("input", { type: "text", autocapitalize: "off" });
    return typed(input, () => page.act(key, input.value));
  },

  Number({ key }, page) {
    const input = element("input", { type: "number", required: "" });
    return typed(input, () => input.reportValidity() && page.act(key, input.valueAsNumber));
  },

  Switch({ key }, page) {
    const input = element("input", {
      type: "checkbox",
      role: "switch",
      onchange: () => page.act(key, input.checked),
    });
    const drawn = labelled(input, ({ value }) => (input.checked = value));
    drawn.root.classList.add("site-switch");
    return drawn;
  },

  Upload({ key }, page) {
    const input = element("input", { type: "file" });
    input.addEventListener("change", async () => {
      const files = await Promise.all([...input.files].map(read));
      input.value = "";
      if (files.length) page.act(key, files);
    });
    return labelled(
      element("span.site-upload", {}, "Upload, or drop a file here", input),
      ({ several }) => (input.multiple = several),
    );
  },

  Progress({ key }, page) {
    const [bar, words] = [element("progress"), element("span")];
    const stop = element("button.site-button", { type: "button", onclick: () => page.act(key) }, "Stop");
    const root = element("div.site-row.site-progress", {}, bar, words, stop);
    /** @type {(share: number | null, text: string) => void} */
    root.show = (share, text) => {
      if (share === null) bar.removeAttribute("value");
      else bar.value = share;
      words.textContent = text;
    };
    return { root, update: ({ progress }) => root.show(...progress) };
  },

  Widget(_, page) {
    const root = element("div");
    return { root, update: (widget) => page.showWidget(root, widget), destroy: () => removeWidget(root) };
  },

  Group({ style }, page) {
    const closable = style === "menu" || style === "fold";
    const inner = new Controls(element(`div.site-${closable || style === "tabs" ? "stack" : style}`), page);
    const summary = element("summary.site-button");
    const root = closable ? element(`details.site-${style}`, {}, summary, inner.root) : inner.root;
    const update = (/** @type {any} */ { children, label }) => {
      summary.textContent = label;
      if (!closable) root.dataset.heading = label; // tabs stand one under the other here
      inner.update(children);
    };
    return { root, update, destroy: () => inner.destroy() };
  },
};
