// How one frame turns into the next: groups glide together, and a closure spreads along its arcs.

/** @import {Frame} from "./types.js" */

export class Motion {
  /**
   * @param {{states: string, folded: Set<number>}} before
   * @param {Frame} frame
   * @param {number} milliseconds 0 for no motion.
   */
  constructor(before, frame, milliseconds) {
    this.before = before;
    this.start = performance.now();
    this.milliseconds = milliseconds;
    this.depths = milliseconds ? depthsAlong(frame.arcs ?? []) : new Map();
    this.deepest = 1;
    for (const depth of this.depths.values()) this.deepest = Math.max(this.deepest, depth);
    this.time = milliseconds ? 0 : 1;
    this.refolds = frame.folded.join() !== [...before.folded].join();
  }

  /** @returns {boolean} */
  get isGliding() {
    return this.refolds && this.time < 1;
  }

  /** @returns {boolean} Whether there is more to come. */
  advance() {
    this.time = Math.min(1, (performance.now() - this.start) / this.milliseconds);
    return this.time < 1;
  }

  /**
   * @param {number} group
   * @param {boolean} folded
   * @returns {number} How far its members have come together, from 0 to 1.
   */
  fold(group, folded) {
    if (this.before.folded.has(group) === folded) return Number(folded);
    const eased = this.time * this.time * (3 - 2 * this.time);
    return folded ? eased : 1 - eased;
  }

  /**
   * @param {number} item
   * @returns {number} Below 0 until the spread reaches the item, and 1 once it has gone on to the next.
   */
  passed(item) {
    return this.time === 1 ? 1 : Math.min(1, this.time * this.deepest - (this.depths.get(item) ?? 0));
  }
}

/**
 * @param {number[][]} arcs
 * @returns {Map<number, number>} Each end's distance from the nodes that no arc enters.
 */
function depthsAlong(arcs) {
  const heads = new Set(arcs.map(([, head]) => head));
  const depths = new Map(arcs.filter(([tail]) => !heads.has(tail)).map(([tail]) => [tail, 0]));
  const successors = new Map(arcs.map(([tail]) => [tail, /** @type {number[]} */ ([])]));
  for (const [tail, head] of arcs) successors.get(tail)?.push(head);
  for (const [item, depth] of depths) {
    for (const head of successors.get(item) ?? []) if (!depths.has(head)) depths.set(head, depth + 1);
  }
  return depths;
}
