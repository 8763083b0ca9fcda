// The graph as the session sent it, and how it differs from the editor's drawing.

import { toGraph } from "./drawing.js";

/** @import {Point} from "../player/types.js" */
/** @import {Layout} from "./board.js" */
/** @import {Drawing, Graph} from "./drawing.js" */
/**
 * @typedef {{record: string, creates: object | null, received: number, graph: Graph, budget: string, layout: Layout,
 *   limits: {nodes: number, arcs: number, characters: number}, plain: string, chosen: string}} Served
 * As in session/views/edit.py. `creates` has the other fields of the record that the first edit creates.
 */

/** @type {(a: unknown, b: unknown) => boolean} */
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
/** @type {(layout: Layout) => Map<string, Point>} */
export const placesOf = ({ places }) => new Map(places.map(([id, x, y]) => [id, { x, y }]));

/** @type {(served: Served, drawing: Drawing) => boolean} */
export function matches({ graph, layout }, drawing) {
  if (same(graph, toGraph(drawing))) return true;
  // A file's own positions are drawn as the layout has scaled them.
  const places = placesOf(layout);
  const nodes = graph.nodes.map((node) => ({ ...node, ...places.get(node.id) }));
  return same({ ...graph, nodes }, toGraph(drawing, true));
}

/** @type {(drawing: Drawing) => {graph: Graph, faults: number}} */
const drawn = (drawing) => ({
  graph: toGraph(drawing),
  faults: drawing.lines.filter(({ fault }) => fault).length,
});

/** @type {(before: Drawing, after: Drawing) => object} The fields of the graph's record that an edit changes. */
export function changedFields(before, after) {
  const budget = ![null, before.budget].includes(after.budget) && { budget: after.budget };
  return { ...budget, ...(!same(drawn(before), drawn(after)) && { drawing: drawn(after) }) };
}
