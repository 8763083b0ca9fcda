// @ts-check
// The picture between an edit and the story that answers it: the last story, with the edit drawn over it.
// Items keep their numbers, so its frames still fit. A deleted node is hidden, and a new one comes last.

import { FONT, bounds } from "../common/shapes.js";
import { arcKey } from "./drawing.js";

/** @import {Arc, Box, Frame, Item, Look, Picture, Point} from "../player/types.js" */
/** @import {Drawing, Graph, Node} from "./drawing.js" */
/**
 * @typedef {object} Sketch
 * @property {Picture} picture
 * @property {(string | undefined)[]} ids For each item, the node of the drawing that it shows.
 * @property {Map<string, Point>} places Of those nodes, but for any that Python has yet to place.
 * @property {boolean} outdated Whether the story is of other weights or arcs.
 * @property {(frame: Frame) => Frame} frameOf
 */

const ruler = document.createElement("canvas").getContext("2d");

/** @type {(text: string, look: Look, bold?: boolean) => number} */
export function textWidth(text, { font }, bold = false) {
  ruler.font = `${bold ? "bold " : ""}${font}px ${FONT}`;
  return Math.round(ruler.measureText(text).width);
}

/**
 * @param {Node} node
 * @param {Look} look
 * @param {Node} [told] The node as the story has it.
 * @param {Box} [box] Its box there, whose texts are shortened and have units.
 * @returns {Omit<Box, "x" | "y">} Sized as in layout/labels.py.
 */
function measured(node, look, told, box) {
  const [name, sign] = [node.label ?? node.id, ` ${look.valueSign}`];
  const label = told && name === (told.label ?? told.id) ? box.label : name.slice(0, 48).toWellFormed();
  const shown = box?.weight.split(sign) ?? [];
  const [weight, value] = /** @type {const} */ (["weight", "value"]).map((part, at) => {
    if (!node[part] || !shown[at]) return node[part];
    // An amount that is shown in a larger unit waits for Python to write it.
    return shown[at].startsWith(told[part]) ? node[part] + shown[at].slice(told[part].length) : shown[at];
  });
  const amounts = value ? weight + sign + value : weight;
  const split = textWidth(label, look, true) + 1.5 * look.padding;
  return { label, weight: amounts, split, width: split + textWidth(amounts, look) + 1.5 * look.padding };
}

/**
 * @param {Picture} picture The story's. Its first items are the nodes of `graph`.
 * @param {Graph} graph What the story was told of.
 * @param {Drawing} drawing What the graph is now.
 * @param {Look} look
 * @returns {Sketch}
 */
export function sketchOf(picture, graph, drawing, look) {
  const items = [...picture.nodes];
  const numberOfKey = new Map(graph.nodes.map(({ key }, number) => [key, number]));
  /** @type {Sketch["ids"]} */
  const ids = [];
  /** @type {Sketch["places"]} */
  const places = new Map();
  const moved = new Set();
  const { left, bottom } = bounds(picture.nodes.slice(0, graph.nodes.length), look.height);
  let [reweighed, retouched] = [false, false];
  for (const [id, node] of drawing.nodes) {
    const number = numberOfKey.get(drawing.keys.get(id)) ?? items.length;
    const [told, place] = [graph.nodes[number], drawing.places.get(id)];
    const waiting = items.length - picture.nodes.length;
    const spare = { x: left + 40 + 90 * (waiting % 8), y: bottom + 50 + 50 * Math.floor(waiting / 8) };
    const name = node.label ?? id;
    const item = told ? items[number] : { id: number, title: name, ...spare };
    const shifted = place && (place.x !== told?.x || place.y !== told?.y);
    const changed = node.weight !== told?.weight || node.value !== told?.value;
    if (changed || shifted || name !== (told.label ?? told.id)) {
      const box = measured(node, look, told, picture.nodes[number]);
      items[number] = /** @type {Item} */ ({
        ...item,
        ...box,
        ...(shifted && place),
        name,
        spelled: undefined,
      });
      retouched = true;
    }
    const { x, y } = items[number];
    if (x !== item.x || y !== item.y) moved.add(number);
    if (told || place) places.set(id, { x, y });
    reweighed ||= changed;
    ids[number] = id;
  }

  /** @type {(number: number) => boolean} */
  const own = (number) => number < graph.nodes.length;
  const gone = new Set([...numberOfKey.values()].filter((number) => ids[number] === undefined));
  /** @type {(arc: Arc) => string} */
  const keyOf = ({ from, to }) => (gone.has(from) || gone.has(to) ? "" : arcKey(ids[from], ids[to]));
  const kept = picture.edges.filter((arc) => !own(arc.from) || drawing.arcs.has(keyOf(arc)));
  const drawn = new Set(kept.filter(({ from }) => own(from)).map(keyOf));
  const numberOf = new Map([...ids.entries()].map(([number, id]) => [id, number]));
  const added = [...drawing.arcs]
    .filter(([key]) => !drawn.has(key))
    .map(([, [tail, head]]) => ({ from: numberOf.get(tail), to: numberOf.get(head), arrows: "to" }));
  const rewired = gone.size > 0 || added.length > 0 || kept.length < picture.edges.length;
  if (!retouched && !rewired) return { picture, ids, places, outdated: false, frameOf: (frame) => frame };

  for (const { id, members } of picture.nodes.filter(({ members }) => members?.every((v) => moved.has(v)))) {
    const [from, to] = [picture.nodes[members[0]], items[members[0]]];
    items[id] = { ...items[id], x: items[id].x + to.x - from.x, y: items[id].y + to.y - from.y };
  }
  const straightened = kept.map((arc) =>
    moved.has(arc.from) || moved.has(arc.to) ? { ...arc, via: [] } : arc,
  );
  /** @type {Sketch["frameOf"]} */
  const frameOf = (frame) => ({
    ...frame,
    states: items.map(({ id }) => (gone.has(id) ? " " : (frame.states[id] ?? "."))).join(""),
    ...(rewired && { folded: [], about: undefined }),
  });
  const edited = { ...picture, nodes: items, edges: [...straightened, ...added] };
  return { picture: edited, ids, places, outdated: reweighed || rewired, frameOf };
}
