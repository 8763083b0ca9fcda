// The transport row, and the keys that do the same.

import { button, element, icon } from "../common/dom.js";

/** @import {Player} from "./player.js" */

const SPEEDS = [0.5, 1, 2, 4, 8];
const PLAY = "M8 5l11 7-11 7z";
const PAUSE = "M8 5v14M16 5v14";

export class Controls {
  /** @param {Player} player */
  constructor(player) {
    this.play = button("Play", "Space", () => player.toggle());
    this.play.classList.add("ssg-primary");
    this.scrubber = element("input.ssg-scrubber", { type: "range", min: 1, "aria-label": "Step" });
    this.scrubber.addEventListener("input", () => player.go(this.scrubber.valueAsNumber - 1));
    this.counter = element("span.ssg-counter");
    const speeds = SPEEDS.map((speed) => element("option", { value: speed }, `${speed}×`));
    this.speeds = element("select", { "aria-label": "Speed", title: "Speed (+ and -)" }, ...speeds);
    this.speeds.value = "1";
    this.speeds.classList.add("ssg-once-started");
    this.fork = button("Go to the first different choice", "D", () => player.goToFork(), "▼");
    this.fork.classList.add("ssg-fork");
    const back = button(
      "Previous step",
      "← or PageUp",
      () => player.clicker.step(-1),
      icon("M15 6l-6 6 6 6"),
    );
    back.classList.add("ssg-once-started");
    this.root = element(
      "div.ssg-controls",
      { role: "group", "aria-label": "Playback" },
      back,
      this.play,
      button("Next step", "→ or PageDown", () => player.clicker.step(1), icon("M9 6l6 6-6 6")),
      element("span.ssg-timeline", {}, this.scrubber, this.fork),
      this.counter,
      this.speeds,
    );
    /** @type {boolean | null} */
    this.playing = null;
  }

  /** @returns {number} */
  get speed() {
    return Number(this.speeds.value);
  }

  /** @param {number} direction */
  changeSpeed(direction) {
    this.speeds.value = SPEEDS[SPEEDS.indexOf(this.speed) + direction] ?? this.speed;
  }

  /**
   * @param {import("./timeline.js").Timeline} timeline
   * @param {boolean} playing
   * @param {number} fork The step of the run to mark, or -1.
   */
  show({ frames, step, aside }, playing, fork) {
    this.play.disabled = frames.length < 2;
    this.scrubber.max = frames.length;
    this.scrubber.value = step + 1;
    this.counter.textContent = `${step + 1} / ${frames.length}`;
    this.fork.hidden = fork < 0 || Boolean(aside);
    this.fork.style.setProperty("--ssg-at", String(fork / (frames.length - 1)));
    if (playing === this.playing) return;
    this.playing = playing;
    this.play.setAttribute("aria-label", playing ? "Pause" : "Play");
    this.play.replaceChildren(icon(playing ? PAUSE : PLAY), playing ? "Pause" : "Play");
  }
}

/**
 * Keys are heard on the whole page, so that a clicker works wherever the focus was left.
 * @param {Player} player
 * @param {AbortSignal} signal
 */
export function listenForKeys(player, signal) {
  /** @type {Record<string, () => void>} */
  const actions = {
    " ": () => player.toggle(),
    ArrowRight: () => player.clicker.step(1),
    PageDown: () => player.clicker.page(1),
    ArrowLeft: () => player.clicker.step(-1),
    PageUp: () => player.clicker.page(-1),
    ArrowDown: () => player.jump("act", 1),
    ArrowUp: () => player.jump("act", -1),
    "]": () => player.jump("guess", 1),
    "[": () => player.jump("guess", -1),
    Home: () => player.go(0),
    End: () => player.go(Infinity),
    "+": () => player.controls.changeSpeed(1),
    "=": () => player.controls.changeSpeed(1),
    "-": () => player.controls.changeSpeed(-1),
    ">": () => player.clicker.leave(1),
    "<": () => player.clicker.leave(-1),
    f: () => player.graph.fit(),
    p: () => player.projector.set(!player.projector.on),
    c: () => player.header.toggleSide(),
    ...Object.fromEntries([..."12345678"].map((digit, place) => [digit, () => player.answer(place)])),
    d: () => player.goToFork(),
    k: () => player.host.live?.stepK(1),
    j: () => player.host.live?.stepK(-1),
    q: () => player.togglePredicting(),
    "/": () => player.graph.startSearch(),
    Escape: () => player.escape(),
  };
  // A button that was clicked keeps the focus, but only one reached by Tab should take the space bar.
  let tabbed = false;
  document.addEventListener("pointerdown", () => (tabbed = false), { capture: true, signal });
  /** @param {KeyboardEvent} event */
  const onKey = (event) => {
    // A clicker's start button sends F5, which would reload the page in the middle of a talk.
    if (event.key === "F5" && player.projector.on) event.preventDefault();
    tabbed ||= event.key === "Tab";
    if (event.key === "Enter" && player.projector.on && event.target === player.root)
      player.host.prompt?.answer();
    if (!belongsToFocus(event, tabbed) && player.editor?.press(event)) return void event.stopPropagation();
    const action = actions[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    // AltGr, which some keyboards need for brackets, arrives as Ctrl and Alt together.
    const modified =
      event.metaKey || ((event.ctrlKey || event.altKey) && !event.getModifierState("AltGraph"));
    if (!action || modified || belongsToFocus(event, tabbed)) return;
    if (event.key === " ") player.root.focus({ preventScroll: true });
    event.preventDefault();
    event.stopPropagation();
    action();
  };
  document.addEventListener("keydown", onKey, { capture: true, signal });
}

/**
 * @param {KeyboardEvent} event
 * @param {boolean} tabbed Whether the focus came by keyboard.
 * @returns {boolean} Whether the focused control has its own use for the key.
 */
function belongsToFocus({ key, target }, tabbed) {
  if (document.querySelector('[role="dialog"], dialog[open]')) return true;
  if (!(target instanceof Element) || target === document.body) return false;
  if (target.closest('[role="listbox"], [aria-expanded="true"][role="combobox"], textarea')) return true;
  if (key === "PageDown" || key === "PageUp") return false;
  if (target.matches(".ssg-budget-mark") && /^(Arrow|Enter$|\d$)/.test(key)) return true;
  if (target.matches(".ssg-scrubber")) return false;
  if (target.matches('[type="number"]') && /^[a-z ]$/i.test(key)) return false;
  if (key === " " && target.matches('[type="radio"]:checked')) return false;
  if (target.matches('select, input:not([type="radio"], [type="checkbox"]), [contenteditable]')) return true;
  if (key === " ") return tabbed && Boolean(target.closest("button, a, summary, input"));
  return (
    key.startsWith("Arrow") &&
    Boolean(target.closest('[role="radiogroup"], [role="slider"], [role="tablist"], [role="grid"]'))
  );
}
