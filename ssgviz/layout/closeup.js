// @ts-check
// The part of a large picture that a step is about, laid out afresh so that it can be read. This is JavaScript
// because a pane has any size, also in a page with no Python. export/figure/closeup.py runs it for figures.

import { bends, fitted } from "./rows.js";

/** @import {Arc, Frame, Heading, Item, Picture, Subject, Theme} from "../browser/player/types.js" */
/**
 * @typedef {object} Request
 * @property {Pick<Picture, "nodes" | "edges">} picture The whole.
 * @property {Pick<Frame, "states" | "folded" | "arcs" | "badges">} frame
 * @property {Heading[]} sides Those of a comparison, or none. They have the same names, so they stay apart.
 * @property {Subject} subject
 * @property {string} title
 * @property {{width: number, height: number}} pane In pixels.
 * @property {Theme} theme
 */
/**
 * @typedef {object} Part
 * @property {Item[]} nodes Each has its number in the whole picture as `whole`.
 * @property {(Arc & {dashes: boolean})[]} edges A dashed one stands for a path through nodes that are left out.
 * @property {number[][]} lit The frame's arcs.
 * @property {number} leftOut
 */

const ROOM_FOR_A_HEADING = 44;
const NARROWEST_HALF = 240; // in pixels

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

/**
 * @param {Request} request
 * @returns {Part} As much of the subject as can be read in the pane.
 */
function partOf({ picture, frame, subject, pane, theme }) {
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

  const lit = betweenShown((frame.arcs ?? []).map(([from, to]) => ({ from, to })));
  const leftOut = Math.max(0, wanted - count);
  return { nodes: layout.boxes, edges, lit: among(lit, count).map(endsOf), leftOut };
}

/** @type {(request: Request) => (Part & {text: string})[]} Each side in its own half of the pane. */
function sidesOf(request) {
  const { subject, pane, theme } = request;
  const sides = request.sides.filter(({ items }) => items.some((v) => subject.items.includes(v)));
  const across = pane.width >= 2 * NARROWEST_HALF;
  const [columns, rows] = across ? [sides.length, 1] : [1, sides.length];
  const half = { width: pane.width / columns, height: pane.height / rows - ROOM_FOR_A_HEADING };
  let start = 0;
  return sides.map(({ text, items }) => {
    /** @type {(some: number[]) => number[]} */
    const own = (some) => some.filter((v) => items.includes(v));
    const named = own(subject.items.slice(0, subject.named)).length;
    const part = partOf({
      ...request,
      subject: { ...subject, items: own(subject.items), named },
      pane: half,
    });
    const ends = part.nodes.flatMap(({ x, y, width }) => (across ? [x - width / 2, x + width / 2] : [y]));
    const shift = start - Math.min(...ends);
    const gap = across ? 1.5 * theme.closeUp.margin : theme.height + ROOM_FOR_A_HEADING;
    start = Math.max(...ends) + shift + gap;
    const [right, down] = across ? [shift, 0] : [0, shift];
    for (const node of part.nodes) Object.assign(node, { x: node.x + right, y: node.y + down });
    for (const edge of part.edges) edge.via = edge.via.map(([x, y]) => [x + right, y + down]);
    return { ...part, text };
  });
}

/**
 * @param {Request} request
 * @returns {Pick<Part, "nodes" | "edges"> & {headings: Heading[], frame: Request["frame"], title: string}}
 */
export function closeUpOf(request) {
  const { frame, subject, title } = request;
  /** @type {Pick<Part, "nodes" | "edges" | "lit"> & {headings: Heading[]}} */
  const { nodes, edges, lit, headings } = { nodes: [], edges: [], lit: [], headings: [] };
  let total = subject.total - subject.items.length;
  for (const part of request.sides.length ? sidesOf(request) : [{ ...partOf(request), text: "" }]) {
    const first = nodes.length;
    nodes.push(...part.nodes.map((node) => ({ ...node, id: first + node.id })));
    edges.push(...part.edges.map((arc) => ({ ...arc, from: first + arc.from, to: first + arc.to })));
    lit.push(...part.lit.map((ends) => ends.map((v) => first + v)));
    if (part.text) headings.push({ text: part.text, items: nodes.slice(first).map(({ id }) => id) });
    total += part.nodes.length + part.leftOut;
  }
  // Not toLocaleString, whose first call loads the locale and would be the slowest part of a step.
  const counts = `: ${nodes.length} of ${String(total).replace(/\B(?=(\d{3})+$)/g, ",")} nodes`;
  const dashed = edges.some(({ dashes }) => dashes) ? " (dashed: via others)" : "";
  return {
    nodes,
    edges,
    headings,
    frame: {
      states: nodes.map(({ whole }) => frame.states[whole]).join(""),
      badges: Object.fromEntries(nodes.map(({ id, whole }) => [id, frame.badges?.[whole]])),
      arcs: lit,
      folded: [],
    },
    title: title + (total > nodes.length ? counts : "") + dashed,
  };
}
