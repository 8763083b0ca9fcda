// Terms that explain themselves, to the pointer and to the keyboard. They come from story/glossary.py.

import { element } from "../common/dom.js";

/** @typedef {[name: string, meaning: string, forms: string[]]} Term */

const MARKED = "ssg-explained";
let tips = 0;

export class Terms {
  /** @param {HTMLElement} parent The player. */
  constructor(parent) {
    this.parent = parent;
    this.tip = element("div.ssg-term-tip", { role: "tooltip", id: `ssg-term-tip-${++tips}`, hidden: "" });
    parent.append(this.tip);
    /** @type {Map<string, Term>} By each spelling, in lower case. */
    this.spellings = new Map();
    this.pattern = /$^/g;
  }

  /**
   * @param {Term[]} terms
   * @param {{name: string}[]} nodes A node called "kernel" is no term, nor is "kernel tests".
   */
  load(terms, nodes) {
    const taken = nodes
      .map(({ name }) => name)
      .join("\n")
      .toLowerCase();
    if (taken === this.taken) return;
    this.taken = taken;
    const spellings = terms.flatMap((term) =>
      [term[0], `${term[0]}s`, ...term[2]].map((spelling) => [spelling.toLowerCase(), term]),
    );
    this.spellings = new Map(spellings.filter(([word]) => !new RegExp(`\\b${word}\\b`).test(taken)));
    const longestFirst = [...this.spellings.keys()].sort((a, b) => b.length - a.length);
    this.pattern = new RegExp(`(?<![\\p{L}\\d_])(${longestFirst.join("|") || "$^"})(?![\\p{L}\\d_])`, "giu");
  }

  /** @param {...Element} panels In each, the first use of every term is marked. */
  mark(...panels) {
    this.hide();
    for (const panel of panels) {
      const seen = new Set([...panel.querySelectorAll(".ssg-term")].map(({ dataset }) => dataset.term));
      const walker = document.createTreeWalker(panel, NodeFilter.SHOW_TEXT);
      const texts = [];
      while (walker.nextNode()) texts.push(walker.currentNode);
      for (const text of texts)
        if (!text.parentElement.closest(`.${MARKED}, button, math, .ssg-name`)) this.#markText(text, seen);
    }
  }

  /** @returns {boolean} Whether an explanation was showing. */
  hide() {
    const showing = !this.tip.hidden;
    this.tip.hidden = true;
    return showing;
  }

  /**
   * @param {Text} text
   * @param {Set<string>} seen
   */
  #markText(text, seen) {
    const pieces = text.data.split(this.pattern).map((piece, i) => {
      const term = i % 2 ? this.spellings.get(piece.toLowerCase()) : undefined;
      if (!term || seen.has(term[0])) return piece;
      seen.add(term[0]);
      const [show, hide] = [({ target }) => this.#show(target, term), () => this.hide()];
      const listeners = { onpointerenter: show, onfocus: show, onpointerleave: hide, onblur: hide };
      const attributes = { tabindex: 0, "data-term": term[0], "aria-describedby": this.tip.id };
      return element("span.ssg-term", { ...attributes, ...listeners }, piece);
    });
    if (pieces.length > 1) text.replaceWith(element(`span.${MARKED}`, {}, ...pieces));
  }

  /**
   * @param {HTMLElement} word
   * @param {Term} term
   */
  #show(word, [name, meaning]) {
    const { tip } = this;
    tip.replaceChildren(element("strong", {}, name), `: ${meaning}`);
    tip.hidden = false;
    tip.style.left = "0";
    const [at, frame] = [word.getClientRects()[0], this.parent.getBoundingClientRect()];
    const above = at.top - frame.top - tip.offsetHeight - 6;
    tip.style.left = `${Math.max(0, Math.min(at.left - frame.left, frame.width - tip.offsetWidth))}px`;
    tip.style.top = `${above < 0 ? at.bottom - frame.top + 6 : above}px`;
  }
}
