// Where the player is: a step of the run, or of an aside (a replayed guess, or the explanation of a node).

import { sameDecision } from "./decisions.js";

/** @import {Bar, Frame, Item, Place} from "./types.js" */

/**
 * Makes each frame complete again, after `pack` in payloads/player.py.
 * @param {Frame[]} packed
 * @returns {Frame[]}
 */
export function unpack(packed) {
  let [states, folded] = ["", /** @type {number[]} */ ([])];
  /** @type {Record<string, Bar | undefined>} */
  const bars = {};
  return packed.map((frame) => {
    for (const name of ["bar", "otherBar"]) {
      const bar = frame[name];
      bars[name] = bar && {
        ...bar,
        segments: [...(bars[name]?.segments.slice(0, bar.kept) ?? []), ...bar.segments],
      };
    }
    if (frame.changes) {
      const changed = [...states];
      for (const [state, items] of Object.entries(frame.changes))
        for (const item of items) changed[item] = state;
      states = changed.join("");
    } else states = frame.states;
    folded = frame.folded ?? folded;
    return { ...frame, ...bars, states, folded };
  });
}

/**
 * The twin of `_with_cell_lit` in story/place.py.
 * @param {Frame} frame
 * @param {number[]} picked A row, and a place in it.
 * @param {Item[]} nodes
 * @returns {Frame} The frame with a set that reaches the cell's weight lit.
 */
export function withCellLit(frame, picked, nodes) {
  const row = frame.rows?.[picked[0]];
  const cell = row?.cells[picked[1]];
  if (!cell) return frame;
  const lit = new Set(cell.items?.flatMap((item) => [item, ...(nodes[item].members ?? [])]));
  return {
    ...frame,
    caption: `${row.label} holds ${cell.text}, the weight of ${lit.size ? "the set that is lit" : "the empty set"}.`,
    states: [...frame.states]
      .map((state, item) => (state === " " ? state : lit.has(item) ? "i" : "o"))
      .join(""),
    bar: {
      text: `${cell.text} of ${row.budget}`,
      used: cell.share,
      trying: 0,
      marks: [],
      parts: [],
      label: "Budget",
    },
    rows: frame.rows.map((each) => ({
      ...each,
      cells: each.cells.map((other) => ({ ...other, lit: other === cell })),
    })),
    names: [],
    arcs: [],
    badges: {},
    legend: [["i", "in this set"]],
    about: undefined,
    question: undefined,
  };
}

export class Timeline {
  /** @param {Frame[]} run */
  constructor(run) {
    this.run = run;
    /** @type {{frames: Frame[], guess?: string, item?: number} | null} */
    this.aside = null;
    this.step = this.runStep = 0;
    /** @type {number[] | undefined} The picked cell of this step's rows. */
    this.cell = undefined;
    /** @type {Place | null} Where to go once the story has grown that far, unless the viewer moves first. */
    this.wanted = null;
    /** @type {Frame | null} The decision to stay at as the run is told again, until the viewer moves. */
    this.anchor = null;
  }

  /** @returns {Frame[]} */
  get frames() {
    return this.aside?.frames ?? this.run;
  }

  /** @returns {Place} */
  get place() {
    const { step, aside, cell, runStep } = this;
    return { step, cell, ...(aside && { guess: aside.guess, item: aside.item, runStep }) };
  }

  /** @returns {Frame} */
  get frame() {
    return this.frames[this.step];
  }

  /** @returns {boolean} */
  get atEnd() {
    return this.step === this.frames.length - 1;
  }

  /** @type {(act: string) => boolean} Whether the run has come to this act, or past it. */
  hasReached(act) {
    return this.run.slice(0, (this.aside ? this.runStep : this.step) + 1).some((frame) => frame.act === act);
  }

  /** @param {number} step */
  go(step) {
    this.step = Math.max(0, Math.min(this.frames.length - 1, step));
    this.cell = undefined;
    this.wanted = this.anchor = null;
  }

  /**
   * @param {Place} place
   * @param {Frame[] | null} frames Those of the place's aside. Without them it opens where the run was left.
   */
  open({ step, guess, item, runStep = 0, cell }, frames) {
    const missing = !frames && (guess ?? item) !== undefined;
    this.aside = frames && { frames, guess, item };
    this.runStep = runStep;
    this.go(missing ? runStep : step);
    this.cell = missing ? undefined : cell;
  }

  /** @returns {Frame} The frame whose decision a new telling should open at. A node's explanation has none. */
  get decided() {
    return (
      this.anchor ??
      (this.aside?.item === undefined ? this.frame : (this.run[this.runStep] ?? this.run.at(-1)))
    );
  }

  /**
   * @param {Frame[]} run The story of other inputs.
   * @param {Frame[] | null} replay That of the viewer's guess, if this run skips it.
   */
  retell(run, replay) {
    const anchor = this.decided;
    const skipped = anchor.guess !== undefined && !run.some(({ guess }) => guess === anchor.guess);
    this.run = run;
    this.aside = skipped && replay ? { frames: replay, guess: anchor.guess } : null;
    this.runStep = run.length - 1;
    this.go(sameDecision(this.frames, anchor));
    this.anchor = anchor;
  }

  /** @param {Frame[]} run The same story, told further. */
  grow(run) {
    this.run = run;
    this.step = Math.min(this.step, this.frames.length - 1);
  }

  /**
   * @param {"act" | "guess"} kind
   * @param {number} direction 1 or -1.
   * @returns {number} The nearest step that way at which an act, or a guess, begins.
   */
  boundary(kind, direction) {
    const { frames } = this;
    for (let step = this.step + direction; step > 0 && step < frames.length; step += direction) {
      const [before, here] = [frames[step - 1], frames[step]];
      if (here.guess !== before.guess || (kind === "act" && here.act !== before.act)) return step;
    }
    return direction > 0 ? frames.length - 1 : 0;
  }

  /**
   * @param {string} act
   * @returns {number} Its first step: within the present guess, if that has one.
   */
  startOf(act) {
    const within = this.frames.findIndex((frame) => frame.act === act && frame.guess === this.frame.guess);
    return within >= 0 ? within : this.frames.findIndex((frame) => frame.act === act);
  }
}
