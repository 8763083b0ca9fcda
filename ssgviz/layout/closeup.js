// @ts-check
// The part of a large picture that a step is about, laid out afresh so that it can be read. This is JavaScript
// because a pane has any size, also in a page with no Python. export/figure/closeup.py runs it for figures.

import { bends, fitted } from "./rows.js";

/** @import {Arc, Frame, Item, Picture, Subject, Theme} from "../browser/player/types.js" */
/**
 * @typedef {object} Request
 * @property {Pick<Picture, "nodes" | "edges">} picture The whole.
 * @property {Pick<Frame, "states" | "folded" | "arcs" | "badges">} frame
 * @property {Subject} subject
 * @property {string} title
 * @property {{width: number, height: number}} pane In pixels.
 * @property {Theme} theme
 */
/**
 * @typedef {object} CloseUpLayout
 * @property {Item[]} nodes Each has its number in the whole picture as `whole`.
 * @property {(Arc & {dashes: boolean})[]} edges A dashed one stands for a path through nodes that are left out.
 * @property {Request["frame"]} frame
 * @property {string} title
 */

/**
 * @param {number[]} items
 * @param {Map<number, number[]>} heads What each node of the whole picture points at.
 * @returns {number[][]} The pairs of items, by their places, that only paths through other nodes join.
 */
function indirect(items, heads) {
  const number = new Map(items.map((v, i) => [v, i]));
  const drawn = items.map((v) =>
    (heads.get(v) ?? []).filter((head) => number.has(head)).map((head) => number.get(head)),
  );
  /** @type {(from: number) => Set<number>} */
  const reach = (from) => {
    const reached = new Set([from]);
    for (const tail of reached) for (const head of drawn[tail]) reached.add(head);
    return reached;
  };
  /** @type {number[][]} */
  const found = [];
  items.forEach((v, i) => {
    const [beyond, seen] = [[v], new Set([v])];
    for (const tail of beyond)
      for (const head of heads.get(tail) ?? []) {
        if (seen.has(head)) continue;
        seen.add(head);
        if (!number.has(head)) beyond.push(head);
        else if (!reach(i).has(number.get(head))) {
          drawn[i].push(number.get(head));
          found.push([i, number.get(head)]);
        }
      }
  });
  return found;
}

/** @type {(request: Request) => CloseUpLayout} As much of the subject as can be read in the pane. */
export function closeUpOf({ picture, frame, subject, title, pane, theme }) {
  const folded = new Set(frame.folded);
  const groupOf = new Map(frame.folded.flatMap((g) => picture.nodes[g].members.map((v) => [v, g])));
  /** @type {(item: number) => number} */
  const shownAs = (item) => groupOf.get(item) ?? item;
  /** @type {(items: number[]) => number[]} */
  const shown = (items) => [
    ...new Set(items.flatMap((v) => (!folded.has(v) && picture.nodes[v].members) || [v]).map(shownAs)),
  ];
  /** @type {(arcs: Arc[]) => Arc[]} */
  const betweenShown = (arcs) =>
    arcs
      .filter(({ from, to }) => frame.states[from] !== " " && frame.states[to] !== " ")
      .map(({ from, to, arrows }) => ({ from: shownAs(from), to: shownAs(to), arrows }));
  const arcs = betweenShown(picture.edges);

  let items = shown(subject.items);
  const wanted = items.length;
  if (wanted === 1) {
    // A node alone says little, so its neighbours come too.
    const near = arcs.map(({ from, to }) => [from, to]).filter((ends) => ends.includes(items[0]));
    items = [...new Set([...items, ...near.flat()])].slice(0, 1 + theme.closeUp.neighbours);
  }
  const number = new Map(items.map((v, i) => [v, i]));
  /** @type {(arcs: Arc[], count: number) => Arc[]} Those among the first items, each once, by their places. */
  const among = (arcs, count) => {
    const found = new Map();
    for (const arc of arcs) {
      const [from, to] = [number.get(arc.from), number.get(arc.to)];
      if (from !== to && from < count && to < count) found.set(`${from},${to}`, { ...arc, from, to });
    }
    return [...found.values()];
  };
  /** @type {(arc: Arc) => number[]} */
  const endsOf = ({ from, to }) => [from, to];
  /** @type {Map<number, number[]>} */
  const heads = new Map();
  for (const { from, to, arrows } of arcs)
    if (arrows) (heads.get(from) ?? heads.set(from, []).get(from)).push(to);

  const room = pane.width / theme.closeUp.scales.at(-1) - 2 * theme.closeUp.margin;
  const nodes = items.map((whole, id) => {
    const { spelled, ...node } = picture.nodes[whole];
    /** @type {Partial<Item>} */
    const alone = { members: undefined, related: [] };
    return { ...node, ...(spelled?.width <= room && spelled), ...alone, id, whole };
  });
  const links = [...among(arcs, items.length).map(endsOf), ...indirect(items, heads)];
  const layout = fitted(nodes, links, shown(subject.items.slice(0, subject.named)).length, pane, theme);
  const count = layout.boxes.length;
  const kept = items.slice(0, count);
  const paths = indirect(kept, heads).map(([from, to]) => ({ from, to, arrows: "to", dashes: true }));
  const edges = [...among(arcs, count), ...paths].map((arc) => ({
    dashes: false,
    ...arc,
    via: bends(endsOf(arc), layout, theme),
  }));

  const leftOut = Math.max(0, wanted - count) + subject.total - subject.items.length;
  // Not toLocaleString, whose first call loads the locale and would be the slowest part of a step.
  const total = String(count + leftOut).replace(/\B(?=(\d{3})+$)/g, ",");
  const lit = betweenShown((frame.arcs ?? []).map(([from, to]) => ({ from, to })));
  return {
    nodes: layout.boxes,
    edges,
    frame: {
      states: kept.map((v) => frame.states[v]).join(""),
      badges: Object.fromEntries(kept.map((v, i) => [i, frame.badges?.[v]])),
      arcs: among(lit, count).map(endsOf),
      folded: [],
    },
    title:
      title + (leftOut ? `: ${count} of ${total} nodes` : "") + (paths.length ? " (dashed: via others)" : ""),
  };
}
