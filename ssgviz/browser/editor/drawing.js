// The editor's state: lines of text, and a place for each node. The graph is derived from the lines, so
// the canvas and the text cannot disagree. A drawing is never changed; each edit makes a new one.

import { randomId } from "../store/storage.js";
import { quoted, readAmount, readLine, writeLine } from "./grammar.js";

/** @import {Point} from "../player/types.js" */
/** @import {Reading, Statement} from "./grammar.js" */
/**
 * @typedef {Reading & {text: string, inForce: Statement[], fault: string, formerId?: string}} Line
 * `fault` is why the line is marked: its parse error, a repeated node, or an unknown one. `inForce` is what it
 * adds to the graph: its own statement or, while it has a fault, the last one that it had. `formerId` is the
 * node that the line stood for before it was retyped.
 */
/** @typedef {{id: string, weight: string, label: string | null, value?: string}} Node All have a value, or none. */
/** @typedef {Map<string, string[][]>} Columns What else a file said of each node, as names and texts. */
/**
 * @typedef {{lines: Line[], places: Map<string, Point>, columns: Columns, keys: Map<string, string>,
 *   nodes: Map<string, Node>, arcs: Map<string, string[]>, budget: string | null, unknown: string[]}} Drawing
 * A node with no place is placed by the automatic layout. Places and columns
 * are kept for deleted nodes, so that a line can be cut and pasted. `unknown` has the names that only arcs mention.
 * `keys` has the key of each node, which follows it through a rename and is never given to another.
 */
/** @typedef {{nodes: (Node & Partial<Point> & {key: string, columns?: string[][]})[], arcs: string[][]}} Graph As in session/drawing.py. */

/** @type {(tail: string, head: string) => string} */
export const arcKey = (tail, head) => `${tail.length}:${tail}${head}`;

/** @type {(names: string[]) => string[][]} */
export const pairs = (names) => names.slice(1).map((head, i) => [names[i], head]);

/**
 * @param {string} text
 * @returns {Line}
 */
export function lineOf(text) {
  return { text, ...readLine(text), inForce: [], fault: "" };
}

/** @type {(parsed: Statement | null) => string} A key for the node or budget that it sets, or "". */
const subject = (parsed) =>
  parsed?.kind === "node" ? `:${parsed.id}` : parsed?.kind === "budget" ? "budget" : "";

/**
 * @param {Line[]} lines
 * @returns {Line[]} With `fault` and `inForce` set on all lines but the arcs.
 */
function withoutRepeats(lines) {
  /** @type {Map<string, number>} */
  const given = new Map();
  // Of two lines for one node, the one that is being typed is at fault, wherever it stands.
  for (const inForceOnly of [true, false]) {
    lines.forEach(({ parsed, inForce }, index) => {
      const key = subject(parsed);
      if (key && !given.has(key) && (!inForceOnly || inForce.some((held) => subject(held) === key)))
        given.set(key, index);
    });
  }
  return lines.map((line, index) => {
    const first = given.get(subject(line.parsed)) ?? index;
    const what = line.parsed?.kind === "node" ? quoted(line.parsed.id) : "the budget";
    const fault = line.parseError || (first === index ? "" : `${what} is already on line ${first + 1}`);
    if (fault) return { ...line, fault, inForce: line.inForce.filter((held) => !given.has(subject(held))) };
    if (line.parsed?.kind === "chain")
      return { ...line, fault, inForce: line.inForce.filter(({ kind }) => kind === "chain") };
    return { ...line, fault, inForce: line.parsed ? [line.parsed] : [] };
  });
}

/**
 * @param {Line[]} given
 * @param {Map<string, Point>} places
 * @param {Columns} [columns]
 * @returns {Drawing}
 */
export function drawingOf(given, places, columns = new Map()) {
  const lines = withoutRepeats(given);
  const [nodes, arcs, unknown] = [new Map(), new Map(), new Set()];
  let budget = null;
  const statements = lines.flatMap(({ inForce }) => inForce);
  const valued = statements.some(({ value }) => value);
  for (const statement of statements) {
    if (statement.kind === "budget") budget = statement.budget;
    if (statement.kind !== "node") continue;
    const { id, weight, label, value = "0" } = statement;
    const node = { id, weight: readAmount(weight).plain, label: label === id ? null : label };
    nodes.set(id, valued ? { ...node, value: readAmount(value).plain } : node);
  }
  for (const line of lines) {
    if (line.parsed?.kind === "chain") {
      const missing = line.parsed.names.filter((name) => !nodes.has(name));
      for (const name of missing) unknown.add(name);
      if (missing.length) line.fault = `there is no node ${quoted(missing[0])}`;
      else if (pairs(line.parsed.names).some(([tail, head]) => tail === head))
        line.fault = "an arc cannot end where it starts";
      if (!line.fault || !line.inForce.length) line.inForce = [line.parsed];
    }
    for (const [tail, head] of line.inForce.flatMap((statement) =>
      statement.kind === "chain" ? pairs(statement.names) : [],
    )) {
      if (tail !== head && nodes.has(tail) && nodes.has(head)) arcs.set(arcKey(tail, head), [tail, head]);
    }
  }
  return { lines, places, columns, keys: new Map(), nodes, arcs, budget, unknown: [...unknown] };
}

/** @type {(drawing: Drawing, keys: Map<string, string>) => Drawing} A node that has none of `keys` gets a new one. */
export const keyed = (drawing, keys) => ({
  ...drawing,
  keys: new Map([...drawing.nodes.keys()].map((id) => [id, keys.get(id) ?? `+${randomId()}`])),
});

/**
 * @param {Drawing} before
 * @param {Line[]} lines
 * @param {Map<string, Point>} [places]
 * @returns {Drawing}
 */
export function revised(before, lines, places = before.places) {
  return keyed(drawingOf(lines, places, before.columns), before.keys);
}

/**
 * @param {Graph} graph
 * @param {string} budget
 * @returns {Drawing}
 */
export function fromGraph({ nodes, arcs }, budget) {
  const texts = [
    writeLine({ kind: "budget", budget }),
    "",
    ...nodes.map((node) => writeLine({ ...node, kind: "node", at: null })),
    ...(arcs.length ? [""] : []),
    ...arcs.map((names) => writeLine({ kind: "chain", names })),
    "",
  ];
  const drawing = drawingOf(
    texts.map(lineOf),
    new Map(nodes.filter(({ x }) => x !== undefined).map(({ id, x, y }) => [id, { x, y }])),
    new Map(nodes.filter(({ columns }) => columns).map(({ id, columns }) => [id, columns])),
  );
  return keyed(drawing, new Map(nodes.map(({ id, key }) => [id, key])));
}

/**
 * @param {Drawing} drawing
 * @returns {Graph}
 */
export function toGraph({ nodes, arcs, places, columns, keys }) {
  return {
    nodes: [...nodes].map(([id, node]) => ({
      key: keys.get(id),
      ...node,
      ...(columns.has(id) && { columns: columns.get(id) }),
      ...places.get(id),
    })),
    arcs: [...arcs.values()],
  };
}

/** @type {(drawing: Drawing) => string} */
export const textOf = ({ lines }) => lines.map(({ text }) => text).join("\n");

/**
 * @param {Drawing} drawing
 * @returns {string}
 */
export function pack({ lines, places, columns, keys }) {
  const texts = lines.map(({ text, fault, inForce }) => (fault ? [text, inForce] : text));
  return JSON.stringify([
    texts,
    [...places].map(([id, { x, y }]) => [id, x, y]),
    true, // until version 3, false said that the places were only the automatic layout's
    [...columns],
    [...keys],
  ]);
}

/**
 * @param {string} packed
 * @returns {Drawing}
 */
export function unpack(packed) {
  const [texts, places, placed, columns, keys] = JSON.parse(packed);
  const lines = texts.map((/** @type {string | [string, Statement[]]} */ entry) => {
    const line = lineOf(Array.isArray(entry) ? entry[0] : entry);
    return { ...line, inForce: Array.isArray(entry) ? entry[1] : line.parsed ? [line.parsed] : [] };
  });
  const drawing = drawingOf(
    lines,
    new Map(placed ? places.map((/** @type {any[]} */ [id, x, y]) => [id, { x, y }]) : []),
    new Map(columns),
  );
  // Until version 3 a node had no key but its name.
  return keyed(drawing, new Map(keys ?? [...drawing.nodes.keys()].map((id) => [id, id])));
}

/** @type {(drawing: Drawing) => Record<string, any>} The fields of the graph's record that hold a drawing. */
export const fieldsOf = (drawing) => ({
  text: pack(drawing),
  drawing: { graph: toGraph(drawing), faults: drawing.lines.filter(({ fault }) => fault).length },
  ...(drawing.budget !== null && { budget: drawing.budget }),
});

/**
 * @param {Drawing} drawing Written afresh, as after an update from a file.
 * @param {Drawing} before
 * @returns {Drawing} With the comments of `before`: a node's on its line, and all others at the top.
 */
export function withCommentsOf(drawing, before) {
  const kept = new Set(drawing.keys.values());
  const [ofNode, loose] = [new Map(), []];
  for (const { parsed, comment, text, fault } of before.lines) {
    const key = parsed?.kind === "node" && before.keys.get(parsed.id);
    if (fault) loose.push(lineOf(`# ${text}`));
    else if (!comment || comment.startsWith("#@")) continue;
    else if (kept.has(key)) ofNode.set(key, comment);
    else loose.push(lineOf(comment));
  }
  const lines = drawing.lines.map((line) => {
    const comment = line.parsed?.kind === "node" && ofNode.get(drawing.keys.get(line.parsed.id));
    return comment ? lineOf(`${line.text} ${comment}`) : line;
  });
  return revised(drawing, [...loose, ...lines]);
}
