// Plays a story. It knows no algorithm, and is the same in the app, an exported file and a notebook.

import { Body } from "./body.js";
import { Clicker } from "./clicker.js";
import { Controls, listenForKeys } from "./controls.js";
import { firstDifference } from "./decisions.js";
import { applyTheme, element } from "../common/dom.js";
import { Graph } from "./graph.js";
import { Header } from "./header.js";
import { captionOf, captionPanel } from "./panels.js";
import { Prediction } from "./prediction.js";
import { Projector } from "./projector.js";
import { stacked } from "./stacked.js";
import { Terms } from "./terms.js";
import { Timeline, unpack, withCellLit } from "./timeline.js";

/** @import {Frame, Host, Moment, Place, Story} from "./types.js" */

/** @type {(bar: import("./types.js").Bar | undefined) => import("./types.js").Bar | undefined} */
const withoutCandidate = (bar) => bar && { ...bar, trying: 0, tried: [], text: bar.text.split(";")[0] };

export class Player {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.graph = new Graph(
      (item, found) => this.#pick(item, found),
      () => this.#show(0),
      (items) => this.body.bars.forEach((bar) => bar.point(items)),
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
    /** @type {import("../editor/editor.js").Editor | null} Set by a host whose graph can be changed. */
    this.editor = null;
    /** @type {{frames: Frame[], items: import("./types.js").Item[]} | null} The run as it was before the edits. */
    this.watched = null;
    this.fork = -1;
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
   * @param {Moment | null} moment Where to open. With null the player keeps its place: the step of a story that
   *   has grown, or the decision of a live one.
   */
  load(story, host, dark, moment) {
    const unchanged = story === this.story && dark === this.dark && !moment;
    const [before, recoloured] = [this.story, dark !== this.dark || !this.look];
    Object.assign(this, { story, host, dark });
    this.header.follow(host);
    if (unchanged) return;
    const frames = unpack(story.frames);
    if (moment) {
      this.pause();
      this.timeline = new Timeline(frames);
      this.prediction.restart();
      [this.watched, this.fork] = [null, story.fork ?? -1];
      const { fold, whole } = { ...this.graph.view, ...moment.place };
      this.graph.view = { fold, whole };
    } else if (host.live && story !== before && !this.timeline.wanted) this.#retell(before, frames);
    else this.timeline.grow(frames);
    if (recoloured) this.look = applyTheme(this.root, story.theme, dark);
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
    this.watched = null;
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

  goToFork() {
    if (this.fork < 0) return;
    if (this.timeline.aside) this.leaveAside();
    this.pause();
    this.go(this.fork);
  }

  /** Goes to the answer, and stays there through the next tellings. */
  showAnswer() {
    const step = this.timeline.run.findLastIndex(({ act }) => act === "Answer");
    this.go(step < 0 ? this.timeline.step : step);
    this.timeline.anchor = { ...this.timeline.frame, act: "Answer", decision: [-1, "Answer answer", 0] };
  }

  /** @returns {boolean} Whether a live run has yet to be started. */
  get unstarted() {
    return Boolean(this.host.live) && !this.timeline.step && !this.timeline.aside;
  }

  /** @returns {import("./types.js").Picture} That of this step. */
  get picture() {
    const { frame } = this.timeline;
    return frame.otherBar && innerHeight > (this.root.clientWidth || innerWidth)
      ? stacked(this.story.picture)
      : this.#pictureOf(frame);
  }

  /** Draws the graph again, after an edit that the story does not have yet. */
  showGraph(speed = 0) {
    // The badges would give the answer away.
    const frame = this.#question ? { ...this.shownFrame, badges: {} } : this.shownFrame;
    const told = { picture: this.picture, frame };
    const shown = this.editor?.sketch(told) ?? told;
    this.graph.load(shown.picture, this.story.foldable || Boolean(this.host.live), this.look);
    this.graph.show(shown.frame, speed);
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
    const closeUp = this.graph.closeUp?.root.hidden === false;
    const fold = this.graph.folding?.column ?? ""; // a column that folds nothing here must not be sent
    this.host.share?.({ ...this.timeline.place, ...this.graph.view, fold, closeUp }, unshared);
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
    this.editor?.destroy();
    this.listening.abort();
    this.caption.destroy();
    this.body.destroy();
    this.graph.destroy();
    this.root.remove();
  }

  /** @type {(before: Story, frames: Frame[]) => void} */
  #retell(before, frames) {
    const { timeline, story, host } = this;
    this.watched ??= { frames: timeline.run, items: before.picture.nodes };
    timeline.retell(frames, host.live.replay ? unpack(host.live.replay) : null);
    this.prediction.restart();
    const differs = firstDifference(this.watched, { frames, items: story.picture.nodes });
    const earlier = differs < timeline.step || timeline.aside;
    this.fork = host.live.comparing ? (story.fork ?? -1) : earlier ? differs : -1;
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
    this.root.classList.toggle("ssg-unstarted", this.unstarted);
    this.showGraph(speed);
    // A candidate on the bar would give a prediction away.
    this.body.show(question ? { ...frame, bar: withoutCandidate(frame.bar) } : frame);
    this.controls.show(timeline, this.playing, this.fork);
    this.root.classList.toggle("ssg-still", timeline.frames.length < 2 && !this.host.leave);
    this.header.goBack.hidden = !timeline.aside && !timeline.cell;
    this.root.toggleAttribute("data-answered", timeline.hasReached("Answer"));
    this.host.moved?.({ ...(timeline.wanted ?? timeline.place), ...this.graph.view });
    if (question) this.say(...this.prediction.ask(frame, this.graph.canvas, (item) => this.#pick(item)));
    else this.say(...captionOf(frame, !this.host.live || this.unstarted ? this.host.invitation : ""));
    if (this.playing) this.#schedule();
  }

  /**
   * @param {number} item
   * @param {boolean} [found] Whether it was searched for, and not clicked.
   * @returns {boolean} Whether the click had a use.
   */
  #pick(item, found) {
    const question = this.#question;
    if (!question) {
      if (found) this.editor?.selectItem(item);
      if (this.editor?.takesClicks) return false;
      if (this.unstarted && !found) this.host.live.pickByHand?.(item);
      // An explanation would give away an answer that is yet to come.
      if (this.host.live && !this.timeline.hasReached("Answer")) return false;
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
    if (this.timeline.frames.length) this.controls.show(this.timeline, playing, this.fork);
  }

  #schedule() {
    clearTimeout(this.timer);
    if (this.timeline.atEnd) return this.pause();
    const readingTime = 900 + 14 * this.timeline.frame.caption.length;
    this.timer = setTimeout(() => this.go(this.timeline.step + 1), readingTime / this.controls.speed);
  }
}
