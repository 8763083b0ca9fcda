// Plays a story. It knows no algorithm, and is the same in the app, an exported file and a notebook.

import { Body } from "./body.js";
import { Clicker } from "./clicker.js";
import { Controls, listenForKeys } from "./controls.js";
import { applyTheme, element } from "../common/dom.js";
import { Graph } from "./graph.js";
import { Header } from "./header.js";
import { captionPanel } from "./panels.js";
import { Prediction } from "./prediction.js";
import { Projector } from "./projector.js";
import { Terms } from "./terms.js";
import { Timeline, unpack, withCellLit } from "./timeline.js";

/** @import {Frame, Host, Moment, Place, Story} from "./types.js" */

export class Player {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.graph = new Graph(
      (item) => this.#pick(item),
      () => this.#show(0),
    );
    this.title = element("div.ssg-title");
    this.caption = captionPanel();
    this.prediction = new Prediction(() => this.togglePredicting());
    this.clicker = new Clicker(this);
    this.controls = new Controls(this);
    this.header = new Header(this);
    this.body = new Body(this);
    const attributes = { tabindex: 0, role: "group", "aria-label": "Player" };
    this.root = element("div.ssg.ssg-player", attributes, this.header.root, this.body.main, this.body.side);
    parent.append(Object.assign(this.root, { player: this }));
    this.terms = new Terms(this.root);

    this.timeline = new Timeline([]);
    /** @type {Host} */
    this.host = { aside: async () => null };
    /** @type {Story | null} */
    this.story = null;
    /** @type {import("./types.js").Look | null} */
    this.look = null;
    this.playing = this.dark = false;
    this.timer = this.asked = 0;
    this.listening = new AbortController();
    listenForKeys(this, this.listening.signal);
    const projecting = (/** @type {boolean} */ on) => {
      this.header.project.setAttribute("aria-pressed", String(on));
      this.host.projecting?.(on);
    };
    this.projector = new Projector(this.root, projecting, this.listening.signal);
  }

  /**
   * @param {Story} story
   * @param {Host} host
   * @param {boolean} dark
   * @param {Moment | null} moment Where to open. With null the player keeps its place, even if the story has grown.
   */
  load(story, host, dark, moment) {
    const unchanged = story === this.story && dark === this.dark && !moment;
    Object.assign(this, { story, host, dark });
    this.header.showPrompt(host.prompt);
    if (unchanged) return;
    const frames = unpack(story.frames);
    if (moment) {
      this.pause();
      this.timeline = new Timeline(frames);
      this.prediction.restart();
      const { fold, whole } = { ...this.graph.view, ...moment.place };
      this.graph.view = { fold, whole };
    } else this.timeline.grow(frames);
    this.look = applyTheme(this.root, story.theme, dark);
    this.body.load(story, frames, this.look);
    this.header.load(story, frames, host);
    this.terms.load(story.terms, story.picture.nodes);
    const { wanted } = this.timeline;
    if (moment || wanted) this.#open(moment ?? { place: wanted }, host.growing);
    else this.#show(frames.length === 1 ? 1 : 0);
  }

  /** @param {number} step */
  go(step) {
    const before = this.timeline.step;
    this.timeline.go(step);
    const moved = Math.abs(this.timeline.step - before);
    this.#show(moved === 1 ? Math.max(1, this.controls.speed) : 0);
  }

  /**
   * @param {"act" | "guess"} kind
   * @param {number} direction
   */
  jump(kind, direction) {
    this.go(this.timeline.boundary(kind, direction));
  }

  pause() {
    this.#setPlaying(false);
  }

  toggle() {
    const starting = !this.playing;
    this.#setPlaying(starting);
    if (starting) this.go(this.timeline.atEnd ? 0 : this.timeline.step + 1);
  }

  togglePredicting() {
    this.prediction.toggle();
    this.#show(0);
  }

  /** @param {number} place Of one of the choices that a prediction offers, from 0. */
  answer(place) {
    if (this.#question) this.caption.root.querySelectorAll("button")[place]?.click();
  }

  /** @param {{guess: string} | {item: number}} about */
  openAside(about) {
    const { aside, step, runStep } = this.timeline;
    this.#fetchAside({ ...about, step: 0, runStep: aside ? runStep : step });
  }

  leaveAside() {
    this.#open({ place: { step: this.timeline.runStep } });
  }

  /** @param {string} act One that an aside lacks is found in the run. */
  goToAct(act) {
    if (this.timeline.startOf(act) < 0) this.leaveAside();
    this.go(this.timeline.startOf(act));
  }

  /** @param {number[]} cell A row, and a place in it. */
  pickCell(cell) {
    this.#open({ place: { ...this.timeline.place, cell }, aside: this.timeline.aside?.frames });
  }

  share() {
    this.projector.set(false);
    this.pause();
    const unshared = [...(this.#question ? ["the prediction's question"] : []), ...this.graph.unshared()];
    this.host.share?.({ ...this.timeline.place, ...this.graph.view }, unshared);
  }

  escape() {
    if (this.terms.hide()) return;
    if (this.timeline.cell) this.go(this.timeline.step);
    else if (this.timeline.aside) this.leaveAside();
    else if (this.graph.canvas?.spotlight) this.graph.canvas.fit(true);
    else this.projector.set(false);
  }

  /** @param {...(Node | string)} content Takes the caption's place until the next step. */
  say(...content) {
    this.caption.say(...content);
    this.terms.mark(this.caption.root, ...this.body.explained);
  }

  /** @returns {Frame} The step's frame, with any picked cell lit. */
  get shownFrame() {
    const { frame, cell } = this.timeline;
    return cell ? withCellLit(frame, cell, this.#pictureOf(frame).nodes) : frame;
  }

  destroy() {
    this.pause();
    this.listening.abort();
    this.caption.destroy();
    this.body.destroy();
    this.graph.destroy();
    this.root.remove();
  }

  /**
   * @param {Moment} moment
   * @param {boolean} [growing] Whether to come back to this place when the story has grown.
   */
  #open({ place, aside }, growing) {
    this.timeline.open(place, aside ? unpack(aside) : null);
    this.timeline.wanted = growing ? place : null;
    this.#show(this.timeline.run.length === 1 ? 1 : 0);
    if (!aside && (place.guess ?? place.item) !== undefined) this.#fetchAside(place, growing);
  }

  /** @type {(place: Place, growing?: boolean) => Promise<void>} */
  async #fetchAside(place, growing) {
    const [{ timeline }, asked] = [this, ++this.asked];
    this.pause();
    const moment = await this.host.aside(place);
    const current = timeline === this.timeline && asked === this.asked && this.root.isConnected;
    if (current && moment?.aside) this.#open(moment, growing && Boolean(timeline.wanted));
  }

  /** @type {(frame: Frame) => import("./types.js").Picture} */
  #pictureOf(frame) {
    return this.story.pictures[frame.picture] ?? this.story.picture;
  }

  /** @returns {import("./types.js").Question | undefined} */
  get #question() {
    return this.prediction.questionOf(this.shownFrame);
  }

  /** @param {number} speed Of the motion, or 0 for none. */
  #show(speed) {
    const { timeline } = this;
    const frame = this.shownFrame;
    const question = this.#question;
    if (question) this.pause();
    this.graph.load(this.#pictureOf(frame), this.story.foldable, this.look);
    // The badges would give the answer away.
    this.graph.show(question ? { ...frame, badges: {} } : frame, speed);
    this.body.show(frame);
    this.controls.show(timeline, this.playing);
    this.root.classList.toggle("ssg-still", timeline.frames.length < 2 && !this.host.leave);
    this.header.goBack.hidden = !timeline.aside && !timeline.cell;
    this.root.toggleAttribute("data-answered", timeline.hasReached("Answer"));
    this.host.moved?.({ ...(timeline.wanted ?? timeline.place), ...this.graph.view });
    if (question) this.say(...this.prediction.ask(frame, this.graph.canvas, (item) => this.#pick(item)));
    else this.say([frame.caption, this.host.invitation].filter(Boolean).join(" "));
    if (this.playing) this.#schedule();
  }

  /**
   * @param {number} item
   * @returns {boolean} Whether the click had a use.
   */
  #pick(item) {
    const question = this.#question;
    if (!question) {
      if (this.host.explains) this.openAside({ item });
      this.host.pick?.(item);
      return Boolean(this.host.pick || this.host.explains);
    }
    const name = this.graph.canvas?.items[item].label;
    this.graph.show(this.timeline.frame, 0);
    this.say(...this.prediction.mark(question, this.timeline.place, item, name));
    this.root.focus({ preventScroll: true });
    return true;
  }

  /** @param {boolean} playing */
  #setPlaying(playing) {
    clearTimeout(this.timer);
    this.playing = playing;
    // A screen reader could not keep up with captions that change by themselves.
    this.caption.root.setAttribute("aria-live", playing ? "off" : "polite");
    if (this.timeline.frames.length) this.controls.show(this.timeline, playing);
  }

  #schedule() {
    clearTimeout(this.timer);
    if (this.timeline.atEnd) return this.pause();
    const readingTime = 900 + 14 * this.timeline.frame.caption.length;
    this.timer = setTimeout(() => this.go(this.timeline.step + 1), readingTime / this.controls.speed);
  }
}
