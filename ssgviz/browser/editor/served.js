// The graph as the session sent it, and how it differs from the editor's drawing.

import { pack, toGraph } from "./drawing.js";

/** @import {Point} from "../player/types.js" */
/** @import {Layout} from "./board.js" */
/** @import {Drawing, Graph} from "./drawing.js" */
/**
 * @typedef {{record: string, received: number, graph: Graph, budget: string, layout: Layout,
 *   limits: {nodes: number, arcs: number, characters: number}, plain: string, chosen: string}} Served
 * As in session/views/edit.py.
 */

/** @type {(graph: Graph) => string} */
const textFor = ({ nodes, arcs }) =>
  JSON.stringify([
    nodes.map(({ key, id, weight, label, value, x, y }) => [key, id, weight, label, value, x, y]),
    arcs,
  ]);
/** @type {(a: Graph, b: Graph) => boolean} */
const same = (a, b) => textFor(a) === textFor(b);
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

/** @type {(drawing: Drawing) => Record<string, any>} The fields of the graph's record that hold a drawing. */
export const fieldsOf = (drawing) => ({
  text: pack(drawing),
  drawing: { graph: toGraph(drawing), faults: drawing.lines.filter(({ fault }) => fault).length },
  ...(drawing.budget !== null && { budget: drawing.budget }),
});

/** @type {(before: Drawing, after: Drawing) => object} Those of them that an edit changes. */
export function changedFields(before, after) {
  const old = fieldsOf(before);
  const fields = Object.entries(fieldsOf(after));
  return Object.fromEntries(
    fields.filter(([field, value]) => JSON.stringify(value) !== JSON.stringify(old[field])),
  );
}
