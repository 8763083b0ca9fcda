// @ts-check
// Two runs stand side by side (layout/grid.py). In a narrow player the kept one goes above instead.

import { bounds } from "../common/shapes.js";

/** @import {Picture} from "./types.js" */

const GAP = 110; // room for a heading

/** @type {WeakMap<Picture, Picture>} */
const known = new WeakMap();

/** @type {(picture: Picture) => Picture} */
export function stacked(picture) {
  if (known.has(picture) || picture.headings.length !== 2) return known.get(picture) ?? picture;
  const [kept, live] = picture.headings.map(({ items }) =>
    bounds(
      items.map((item) => picture.nodes[item]),
      0,
    ),
  );
  const [across, down] = [live.left - kept.left, live.top - kept.bottom - GAP];
  const moves = new Set(picture.headings[0].items);
  const nodes = picture.nodes.map((node) =>
    moves.has(node.id) ? { ...node, x: node.x + across, y: node.y + down } : node,
  );
  const edges = picture.edges.map((arc) =>
    moves.has(arc.from) ? { ...arc, via: arc.via?.map(([x, y]) => [x + across, y + down]) } : arc,
  );
  known.set(picture, { ...picture, nodes, edges });
  return known.get(picture);
}
