// Our one Streamlit component; ui/components.py mounts it. It plays one of three parts:
// "mail" carries messages to the session, "keeper" takes what the session sends back, and "widget" shows one.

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
const GATHERING = 150; // for changes that come in bursts, such as a drag in the editor

/** Sends the link's messages, one batch at a time: each interrupts the script, and a stream is never answered. */
class Mail {
  constructor() {
    this.link = new Link((urgent) => this.#wake(urgent));
    /** @type {(messages: object[]) => void} */
    this.transmit = () => {};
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

  /** @param {boolean} urgent */
  #wake(urgent) {
    this.notBefore = urgent ? 0 : Date.now() + GATHERING;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.#poll());
  }

  #poll() {
    const [{ messages }, now] = [this.link, Date.now()];
    if (!messages.length) return;
    this.timer = setTimeout(() => this.#poll(), 15);
    const answered = messages[0].serial > this.sent.serial;
    const overdue = isIdle() && now - this.sent.time > RETRY;
    if (!isConnected() || now < Math.max(this.notBefore, this.clicked + AFTER_A_CLICK)) return;
    if (!answered && !overdue) return;
    this.sent = { serial: messages.at(-1).serial, time: now };
    this.transmit(structuredClone(messages));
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
  if (data.part === "mail") {
    mail.transmit = (messages) => setTriggerValue("messages", messages);
    loadScript(data.libraries.vis).catch(() => {}); // early; a widget that needs it tries again
  } else if (data.part === "keeper") {
    mail.link.update(JSON.parse(data.outgoing));
  } else {
    /** @type {(name: string) => Promise<unknown>} Plotly is large, and the controls come first. */
    const library = async (name) => {
      if (name === "plotly" && !window.Plotly) await sidebarLoaded();
      return loadScript(data.libraries[name]);
    };
    const shell = { link: mail.link, key: data.key, library, connected: isConnected };
    showWidget(parentElement, data, shell, { dark: isDark(parentElement), page: mainArea(parentElement) });
    return () => removeWidget(parentElement);
  }
}
