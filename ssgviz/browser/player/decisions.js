// @ts-check
// Finding one's place again in a run that was told anew. story/decisions.py names each step's decision.

/** @import {Frame, Item} from "./types.js" */

const DECIDED = "kind"; // the states of a node that was guessed, taken, just taken or dropped

/**
 * @param {Frame[]} frames
 * @param {Frame} anchor The frame that the viewer chose, in an earlier telling.
 * @returns {number} The step that makes the same decision, or the nearest one.
 */
export function sameDecision(frames, { guess, act, decision }) {
  const [added, kind] = decision;
  /** @type {((frame: Frame) => boolean)[]} */
  const likenesses = [
    (frame) => act !== "Answer" && frame.decision.join() === decision.join(),
    (frame) => frame.decision[0] === added && frame.decision[1] === kind,
    (frame) => frame.act === act && frame.decision[0] <= added,
    (frame) => guess !== undefined || (act === "Optimum" && frame.act === "Answer"),
  ];
  for (const alike of likenesses) {
    const step = frames.findLastIndex((frame) => frame.guess === guess && alike(frame));
    if (step >= 0) return step;
  }
  return act === "Start" || act === "Condense" ? 0 : frames.length - 1;
}

/**
 * @param {{frames: Frame[], items: Item[]}} before
 * @param {{frames: Frame[], items: Item[]}} after
 * @returns {number} The first step of `after` at which other nodes have been taken or dropped, or -1.
 */
export function firstDifference(before, after) {
  // A rename keeps a node's number, and adding or deleting one keeps the others' names.
  const byName = before.items.length !== after.items.length;
  /** @type {(frame: Frame, items: Item[]) => string} */
  const decided = ({ states, guess }, items) => {
    const nodes = items.filter(({ id, members }) => !members && DECIDED.includes(states[id]));
    return `${guess} ${nodes.map(({ id, name }) => `${byName ? name : id} ${states[id] === "d"}`)}`;
  };
  /** @type {(frame: Frame) => boolean} */
  const runs = ({ act }) => act !== "Start" && act !== "Condense";
  const [earlier, start] = [before.frames.filter(runs), after.frames.findIndex(runs)];
  return after.frames.findIndex(
    (frame, step) =>
      runs(frame) &&
      step - start < earlier.length &&
      decided(frame, after.items) !== decided(earlier[step - start], before.items),
  );
}
