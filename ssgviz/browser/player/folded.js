// A frame of a picture that is folded by a column, as `Folding.frame` in story/folding.py makes it.

/** @import {Folding, Frame, Look} from "./types.js" */

/**
 * @param {Frame} frame One of the unfolded picture.
 * @param {Folding} folding
 * @param {Look} look
 * @returns {Frame}
 */
export function foldedFrame(frame, { groups, counted, legend }, look) {
  const counts = counted.map((group) => group.filter((v) => look.inside.includes(frame.states[v])).length);
  const groupOf = new Map(groups.flatMap((group, g) => group.map((v) => [v, g])));
  const arcs = (frame.arcs ?? []).map((arc) => arc.map((v) => groupOf.get(v)));
  return {
    ...frame,
    states: counts.map((count, g) => (count === counted[g].length ? "i" : count ? "f" : ".")).join(""),
    badges: Object.fromEntries(counts.map((count, g) => [g, count && `${count} of ${counted[g].length}`])),
    arcs: [...new Map(arcs.map((arc) => [arc.join(), arc])).values()].filter(([tail, head]) => tail !== head),
    folded: [],
    outlines: [],
    legend,
  };
}
