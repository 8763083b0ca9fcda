// The edits: each takes a drawing and returns the next, and rewrites only the lines that it must.

import { arcKey, lineOf, pairs, revised } from "./drawing.js";
import { readAmount, writeLine } from "./grammar.js";

/** @import {Point} from "../player/types.js" */
/** @import {Drawing, Line} from "./drawing.js" */
/** @import {Statement} from "./grammar.js" */

const KINDS = ["budget", "node", "chain"];

/**
 * @param {Statement} parsed
 * @param {string} [comment]
 * @returns {Line}
 */
function written(parsed, comment = "") {
  const line = lineOf(comment ? `${writeLine(parsed)} ${comment}` : writeLine(parsed));
  return { ...line, inForce: [line.parsed] };
}

/**
 * @param {Line[]} lines
 * @param {(parsed: Statement) => Statement[] | false} change False leaves a statement as it is.
 * @returns {Line[]} A line that is rewritten keeps its comment, unless that is a position and is dropped.
 */
function rewritten(lines, change) {
  return lines.flatMap((line) => {
    const { parsed, fault } = line;
    const halfTyped = fault && parsed?.kind === "chain" && (change(parsed) || [parsed]);
    const changes = line.inForce.map(change);
    if (!changes.some(Boolean) && (!halfTyped || halfTyped[0] === parsed)) return [line];
    const inForce = changes.flatMap((changed, i) => changed || [line.inForce[i]]);
    const comment = parsed?.at && !inForce[0]?.at ? "" : line.comment;
    /** @type {(statements: Statement[]) => Line[]} */
    const write = (statements) => statements.map((statement, i) => written(statement, i ? "" : comment));
    // A half-typed arc stays half typed, and the edit applies both to its text and to what is in force.
    if (halfTyped?.length === 1) return [{ ...write(halfTyped)[0], inForce }];
    return write(inForce);
  });
}

/**
 * @param {Line[]} lines
 * @param {Statement[]} added All of one kind.
 * @returns {Line[]} With these after the last of their kind, or else as a paragraph of their own.
 */
function inserted(lines, added) {
  const rank = KINDS.indexOf(added[0].kind);
  const ranks = lines.map(({ parsed, inForce }) => KINDS.indexOf((inForce[0] ?? parsed)?.kind));
  const fresh = added.map((parsed) => written(parsed));
  if (ranks.includes(rank)) return lines.toSpliced(ranks.lastIndexOf(rank) + 1, 0, ...fresh);
  const later = ranks.findIndex((other) => other > rank);
  if (later >= 0) return lines.toSpliced(later, 0, ...fresh, lineOf(""));
  const end = lines.findLastIndex(({ text }) => text.trim()) + 1;
  return [...lines.slice(0, end), ...(end ? [lineOf("")] : []), ...fresh, lineOf("")];
}

/**
 * @param {Line[]} lines
 * @param {(tail: string, head: string) => string[][] | false} change The arcs to put in an arc's place.
 * @returns {Line[]} A chain is cut where it changes.
 */
function withArcsChanged(lines, change) {
  return rewritten(lines, (parsed) => {
    if (parsed.kind !== "chain" || !pairs(parsed.names).some(([tail, head]) => change(tail, head)))
      return false;
    /** @type {string[][]} */
    const chains = [];
    for (const [tail, head] of pairs(parsed.names).flatMap((arc) => change(arc[0], arc[1]) || [arc])) {
      if (chains.at(-1)?.at(-1) === tail) chains.at(-1).push(head);
      else chains.push([tail, head]);
    }
    return chains.map((names) => ({ kind: "chain", names }));
  });
}

/**
 * @param {Drawing} drawing
 * @returns {string} The first of a, b, …, z, aa, ab, … that is free.
 */
export function unusedName({ nodes, unknown, lines }) {
  const taken = new Set([
    ...nodes.keys(),
    ...unknown,
    ...lines.flatMap(({ inForce }) => inForce.flatMap(({ names = [] }) => names)),
  ]);
  for (let count = 1; ; count++) {
    let name = "";
    for (let rest = count; rest; rest = Math.floor((rest - 1) / 26))
      name = String.fromCharCode(97 + ((rest - 1) % 26)) + name;
    if (!taken.has(name)) return name;
  }
}

/** @type {(drawing: Drawing, ids: string[]) => Drawing} For new nodes that are given the names of old ones. */
const withoutColumns = (drawing, ids) => ({
  ...drawing,
  columns: new Map([...drawing.columns].filter(([id]) => !ids.includes(id))),
});

/** @type {(drawing: Drawing, ids: string[], place?: Point) => Drawing} Each weighs 1. */
export const withNodes = (drawing, ids, place) =>
  revised(
    place ? withoutColumns(drawing, ids) : drawing,
    inserted(
      drawing.lines,
      ids.map((id) => ({ kind: "node", id, weight: "1", label: null, at: null })),
    ),
    place && new Map(drawing.places).set(ids[0], place),
  );

/** @type {(drawing: Drawing, tail: string, head: string) => Drawing} */
export const withArc = (drawing, tail, head) =>
  drawing.arcs.has(arcKey(tail, head))
    ? drawing
    : revised(drawing, inserted(drawing.lines, [{ kind: "chain", names: [tail, head] }]));

/** @type {(drawing: Drawing, budget: string) => Drawing} */
export const withBudget = (drawing, budget) =>
  revised(
    drawing,
    rewritten(drawing.lines, (parsed) => parsed.kind === "budget" && [{ ...parsed, budget }]),
  );

/** @type {(drawing: Drawing, ids: Set<string>, weigh: (weight: string) => string) => Drawing} */
export const withWeights = (drawing, ids, weigh) =>
  revised(
    drawing,
    rewritten(
      drawing.lines,
      (parsed) =>
        parsed.kind === "node" && ids.has(parsed.id) && [{ ...parsed, weight: weigh(parsed.weight) }],
    ),
  );

/** @type {(drawing: Drawing, ids: Set<string>, value?: string) => Drawing} With no value, theirs is taken away. */
export const withValues = (drawing, ids, value) =>
  revised(
    drawing,
    rewritten(
      drawing.lines,
      (parsed) => parsed.kind === "node" && ids.has(parsed.id) && [{ ...parsed, value }],
    ),
  );

/**
 * @param {string} amount
 * @param {number} decimals The most that any weight has.
 * @returns {number} The power of ten by which it is stepped: its third digit, but no finer than the weights.
 */
export function stepSize(amount, decimals) {
  return Math.max(
    -decimals,
    readAmount(amount).plain.split(".")[0].length - 3,
    decimals > 2 && Number(amount) >= 1 ? -2 : -Infinity,
  );
}

/**
 * @param {string} amount
 * @param {number} steps
 * @param {number} decimals
 * @returns {string} Exact, and never below 0.
 */
export function stepped(amount, steps, decimals) {
  const power = stepSize(amount, decimals);
  const [whole, fraction = ""] = readAmount(amount).plain.split(".");
  const places = Math.max(fraction.length, -power);
  const sum = BigInt(whole + fraction.padEnd(places, "0")) + BigInt(steps) * 10n ** BigInt(places + power);
  const { plain, parseError } = readAmount(sum < 0n ? "0" : `${sum}e-${places}`);
  return parseError ? amount : plain;
}

/** @type {(drawing: Drawing, nodes: Set<string>, arcs: Set<string>) => Drawing} */
export const without = (drawing, nodes, arcs) =>
  revised(
    withoutColumns(drawing, [...nodes]),
    withArcsChanged(
      rewritten(drawing.lines, (parsed) => parsed.kind === "node" && nodes.has(parsed.id) && []),
      (tail, head) => (nodes.has(tail) || nodes.has(head) || arcs.has(arcKey(tail, head))) && [],
    ),
  );

/** @type {(drawing: Drawing, arcs: Set<string>) => Drawing} */
export const reversed = (drawing, arcs) =>
  revised(
    drawing,
    withArcsChanged(drawing.lines, (tail, head) => arcs.has(arcKey(tail, head)) && [[head, tail]]),
  );

/** @type {(drawing: Drawing, moves: Map<string, Point>) => Drawing} */
export const moved = (drawing, moves) =>
  revised(
    drawing,
    rewritten(
      drawing.lines,
      (parsed) => Boolean(parsed.at) && moves.has(parsed.id) && [{ ...parsed, at: null }],
    ),
    new Map([...drawing.places, ...moves]),
  );

/** @type {(drawing: Drawing, id: string, label: string) => Drawing} */
export const withLabel = (drawing, id, label) =>
  revised(
    drawing,
    rewritten(
      drawing.lines,
      (parsed) => parsed.kind === "node" && parsed.id === id && [{ ...parsed, label }],
    ),
  );

/**
 * @param {Drawing} drawing
 * @param {string} old
 * @param {string} id
 * @returns {Drawing} The key, the arcs, the place and the columns follow.
 */
export function renamed(drawing, old, id) {
  if (old === id) return drawing;
  const lines = rewritten(drawing.lines, (parsed) => {
    if (parsed.kind !== "chain") return parsed.id === old && [{ ...parsed, id }];
    return (
      parsed.names.includes(old) && [
        { ...parsed, names: parsed.names.map((name) => (name === old ? id : name)) },
      ]
    );
  });
  const places = new Map(drawing.places);
  if (places.has(old)) places.set(id, places.get(old)).delete(old);
  const { columns } = withoutColumns(drawing, [old, id]);
  if (drawing.columns.has(old)) columns.set(id, drawing.columns.get(old));
  const keys = new Map(drawing.keys);
  if (keys.has(old)) keys.set(id, keys.get(old)).delete(old);
  return revised({ ...drawing, columns, keys }, lines, places);
}

/**
 * @param {Drawing} before
 * @param {string} text All that the text pane now holds.
 * @returns {Drawing} A line that was retyped stays the same node or arc, even under another name.
 */
export function retyped(before, text) {
  const [old, texts] = [before.lines, text.split("\n")];
  const shorter = Math.min(old.length, texts.length);
  let [start, tail] = [0, 0];
  while (start < shorter && old[start].text === texts[start]) start++;
  while (start + tail < shorter && old[old.length - 1 - tail].text === texts[texts.length - 1 - tail]) tail++;
  const gone = old.slice(start, old.length - tail);
  const fresh = texts.slice(start, texts.length - tail).map(lineOf);

  // One line was retyped or split, or two were joined. More than that is a replacement, and inherits nothing.
  const inForce = gone.length <= 2 ? gone.flatMap((line) => line.inForce) : [];
  const formerId = gone.length <= 2 && (inForce.find(({ kind }) => kind === "node")?.id ?? gone[0]?.formerId);
  const successor =
    fresh.findLast(({ parsed }) => formerId && parsed?.id && formerId.endsWith(parsed.id)) ??
    fresh.find(({ parseError }) => parseError) ??
    fresh[0];
  if (successor) Object.assign(successor, { inForce, formerId });

  const moves = fresh.filter(({ parsed }) => parsed?.at).map(({ parsed }) => [parsed.id, parsed.at]);
  const lines = [...old.slice(0, start), ...fresh, ...old.slice(old.length - tail)];
  const cells = fresh
    .filter(({ parsed }) => parsed?.columns)
    .map(({ parsed }) => [parsed.id, parsed.columns]);
  const after = revised(
    { ...before, columns: new Map([...before.columns, ...cells]) },
    lines,
    moves.length ? new Map([...before.places, ...moves]) : undefined,
  );
  const id = successor?.parsed?.id;
  return formerId && id && !after.nodes.has(formerId) && !before.nodes.has(id)
    ? renamed({ ...after, keys: new Map([...before.keys, ...after.keys]) }, formerId, id)
    : after;
}
