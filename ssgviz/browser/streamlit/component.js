// Our one Streamlit component; ui/components.py mounts it. It plays one of these parts:
// "inbox" carries messages to the session, "outbox" takes what the session sends back, and "widget" shows one.
// The quick inbox and outbox do the same for edits, which are answered before the rest of the page is drawn.

import { loadScript, removeWidget, showWidget } from "../app/widgets.js";
import { Link } from "../store/link.js";
import {
  closeDialogOnEscape,
  isConnected,
  isIdle,
  mainArea,
  onReconnection,
  sidebarLoaded,
} from "./internals.js";

/**
 * @typedef {{data: any, parentElement: HTMLElement,
 *   setTriggerValue: (name: string, value: unknown) => void}} Component
 */

// In milliseconds.
const RETRY = 2000;
const AFTER_A_CLICK = 400; // a message carries every control's value, and would put the old one back
const GATHERING = 150; // for changes that come in bursts
const CATCHING_UP = 150; // from the last quick answer until the whole page is drawn

/** Sends the link's messages, one batch at a time: each interrupts the script, and a stream is never answered. */
class Mail {
  constructor() {
    this.link = new Link((urgent) => this.#wake(urgent));
    /** @type {(messages: object[]) => void} */
    this.transmit = () => {};
    /** @type {(messages: object[]) => void} */
    this.transmitEdits = null;
    /** @type {Map<string, (kind: string, data: object) => void>} For each widget on the page, what shows it with new data. */
    this.widgets = new Map();
    this.behind = this.pressed = false; // whether the page is behind the widgets, and a drag is under way
    this.catchingUp = 0;
    addEventListener("pointerdown", () => (this.pressed = true), true);
    for (const end of ["pointerup", "pointercancel"])
      addEventListener(end, () => ((this.pressed = false), this.#catchUp()), true);
    this.sent = { serial: 0, time: 0 };
    this.notBefore = this.clicked = this.timer = 0;
    const noteClick = (/** @type {Event} */ { target }) => {
      if (!target.closest?.(".ssg")) this.clicked = Date.now();
    };
    addEventListener("click", noteClick, true);
    closeDialogOnEscape();
    // Otherwise a restarted server would first hear of this page by a click, and drop it.
    onReconnection(() => {
      this.sent = { serial: 0, time: 0 };
      this.link.hello();
    });
  }

  /** @param {{outgoing: import("../store/link.js").Outgoing, widgets: Record<string, [kind: string, data: object]>}} reply */
  takeQuickAnswer({ outgoing, widgets }) {
    this.link.update(outgoing);
    for (const [key, widget] of Object.entries(widgets)) this.widgets.get(key)?.(...widget);
    this.behind = document.body.toggleAttribute("data-ssg-behind", true);
    this.#catchUp();
  }

  #catchUp() {
    clearTimeout(this.catchingUp);
    if (this.behind && !this.pressed)
      this.catchingUp = setTimeout(() => this.link.askForScreen(), CATCHING_UP);
  }

  /** @param {boolean} urgent */
  #wake(urgent) {
    this.notBefore = urgent ? 0 : Date.now() + GATHERING;
    queueMicrotask(() => this.#poll());
  }

  #poll() {
    const [{ messages }, now] = [this.link, Date.now()];
    clearTimeout(this.timer);
    if (!messages.length) return;
    this.timer = setTimeout(() => this.#poll(), 15);
    const answered = messages[0].serial > this.sent.serial;
    const overdue = isIdle() && now - this.sent.time > RETRY;
    if (!isConnected() || now < Math.max(this.notBefore, this.clicked + AFTER_A_CLICK)) return;
    if (!answered && !overdue) return;
    this.sent = { serial: messages.at(-1).serial, time: now };
    const edits = messages.every(({ kind, edit }) => kind === "records" && edit) && answered;
    if (edits) clearTimeout(this.catchingUp);
    ((edits && this.transmitEdits) || this.transmit)(structuredClone(messages));
  }
}

/** @type {(element: HTMLElement) => boolean} From Streamlit's variables, which follow the theme at once. */
function isDark(element) {
  const ctx = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  ctx.fillStyle = getComputedStyle(element).getPropertyValue("--st-background-color").trim() || "#ffffff";
  return parseInt(ctx.fillStyle.slice(3, 5), 16) < 128;
}

/**
 * Streamlit calls this again whenever the data or the theme change.
 * @param {Component} component
 * @returns {(() => void) | undefined} For Streamlit to call when the component goes.
 */
export default function component({ data, parentElement, setTriggerValue }) {
  /** @type {Mail} On the window, since each mounted component may have its own copy of this file. */
  const mail = (window.ssgvizMail ??= new Mail());
  if (data.part === "inbox") {
    mail.transmit = (messages) => setTriggerValue("messages", messages);
    loadScript(data.libraries.vis).catch(() => {}); // early; a widget that needs it tries again
  } else if (data.part === "quick-inbox") {
    mail.transmitEdits = (messages) => setTriggerValue("messages", messages);
  } else if (data.part === "quick-outbox") {
    if (data.reply !== "null") mail.takeQuickAnswer(JSON.parse(data.reply));
  } else if (data.part === "outbox") {
    mail.behind = document.body.toggleAttribute("data-ssg-behind", false);
    mail.link.update(JSON.parse(data.outgoing));
  } else {
    /** @type {(name: string) => Promise<unknown>} Plotly is large, and the controls come first. */
    const library = async (name) => {
      if (name === "plotly" && !window.Plotly) await sidebarLoaded();
      return loadScript(data.libraries[name]);
    };
    const shell = { link: mail.link, key: data.key, library, connected: isConnected };
    const surroundings = { dark: isDark(parentElement), page: mainArea(parentElement) };
    mail.widgets.set(
      data.key,
      (kind, newer) =>
        parentElement.mounted?.kind === kind && parentElement.mounted.update(newer, surroundings.dark),
    );
    showWidget(parentElement, data, shell, surroundings);
    return () => removeWidget(parentElement);
  }
}
