// "Predict the next step": the question that stands in for a caption, and the running score.

import { button, element } from "../common/dom.js";

/** @import {PictureCanvas} from "./canvas.js" */
/** @import {Frame, Place, Question} from "./types.js" */

const CHOICE_BUTTONS = 8;

export class Prediction {
  /** @param {() => void} onToggle */
  constructor(onToggle) {
    this.on = false;
    /** @type {Map<string, boolean>} For each step that was answered: whether the first answer was right. */
    this.marks = new Map();
    this.button = button("Predict the next step", "Q", onToggle, "Predict");
    this.restart();
  }

  /** Switching it on starts a new score. */
  toggle() {
    this.on = !this.on && !this.button.hidden;
    this.restart();
  }

  restart() {
    this.marks.clear();
    this.#label();
  }

  /** @type {(frame: Frame) => Question | undefined} */
  questionOf(frame) {
    return this.on ? frame.question : undefined;
  }

  /**
   * @param {Frame} frame
   * @param {PictureCanvas | undefined} canvas
   * @param {(item: number) => void} pick
   * @returns {(Node | string)[]} The frame's question, with a button for each candidate if they are few.
   */
  ask({ question, states }, canvas, pick) {
    const candidates = canvas?.items.filter((item) => states[item.id] === "c" && canvas.isShown(item)) ?? [];
    const choices = candidates.length > CHOICE_BUTTONS ? [] : candidates;
    const buttons = choices.map(({ id, label }, i) =>
      button(label, `${i + 1}`, () => pick(id), element("kbd", {}, `${i + 1}`), label),
    );
    const how = choices.length ? " Click it, or press its number. " : " Click it. ";
    return [element("strong", {}, question.prompt), how, ...buttons];
  }

  /**
   * Only the first answer to a question counts, since the explanation gives the right one away.
   * @param {Question} question
   * @param {Place} place
   * @param {number} item
   * @param {string} name The item's.
   * @returns {(Node | string)[]} The verdict, with its explanation.
   */
  mark(question, { guess, item: explained, step }, item, name) {
    const [key, right] = [`${guess} ${explained} ${step}`, question.right.includes(item)];
    if (!this.marks.has(key)) this.marks.set(key, right);
    this.#label();
    return [element("strong", {}, right ? "Right." : `Not ${name}.`), ` ${question.explanation}`];
  }

  #label() {
    const right = [...this.marks.values()].filter(Boolean).length;
    this.button.textContent = this.marks.size ? `Predict: ${right} of ${this.marks.size} right` : "Predict";
    this.button.setAttribute("aria-pressed", String(this.on));
  }
}
