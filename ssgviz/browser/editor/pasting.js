// Pasting an edge list, a matrix or any other format. Python reads it (session/pasting.py), and the lines
// that were pasted are replaced by the graph in the editor's own grammar.

import { arcKey, drawingOf, keyed, lineOf, textOf } from "./drawing.js";
import { withBudget } from "./edits.js";
import { readLine, writeLine } from "./grammar.js";
import { counted } from "./tools.js";

/** @import {Drawing, Graph} from "./drawing.js" */
/** @import {Editor} from "./editor.js" */
/**
 * `text` goes between `head` and `tail`. `answers` are those given to the reader's questions.
 * @typedef {{before: Drawing, head: string, text: string, tail: string, answers?: object[]}} Paste
 */
/**
 * @typedef {{format: string, graph: Graph, budget: string | null, notices: string[]}} Answer
 */

// The grammar would take these for arcs between names such as "a -" and "b;".
const OTHER_ARC = /^[^"#]*(?:[-<.]->|->[^"#;]*;)/;

/**
 * @param {Paste} paste
 * @returns {number} The share of its lines that are not in the grammar. A name or a part of a line has none.
 */
function foreignShare({ head, text, tail }) {
  const lines = text.split("\n").filter((line) => line.trim());
  const alone =
    /(^|\n)[ \t]*$/.test(head.slice(-1000)) && (text.endsWith("\n") || /^[ \t]*(\n|$)/.test(tail));
  const oneLineGraph = /^\s*(\w+\s*=\s*)?[[({<]|^\s*(strict|digraph|graph|flowchart)\b.*[{[;>]/.test(text);
  if (!alone || (lines.length < 2 && !oneLineGraph && !OTHER_ARC.test(text))) return 0;
  return lines.filter((line) => readLine(line).parseError || OTHER_ARC.test(line)).length / lines.length;
}

/**
 * Charts reuse ids such as A and B. A node that the text has under another label is another node.
 * @param {Drawing} kept
 * @param {Graph} graph
 * @returns {Graph}
 */
function apartFrom(kept, { nodes, arcs }) {
  const taken = new Set([...kept.nodes.keys(), ...nodes.map(({ id }) => id)]);
  const renamed = new Map();
  for (const { id, label } of nodes) {
    if (!label || !kept.nodes.has(id) || kept.nodes.get(id).label === label) continue;
    let number = 2;
    while (taken.has(`${id} ${number}`)) number++;
    renamed.set(id, `${id} ${number}`);
    taken.add(`${id} ${number}`);
  }
  const named = (/** @type {string} */ id) => renamed.get(id) ?? id;
  return {
    nodes: nodes.map((node) => ({ ...node, id: named(node.id) })),
    arcs: arcs.map((arc) => arc.map(named)),
  };
}

/**
 * @param {Paste} paste
 * @param {Answer} answer
 * @returns {{next: Drawing, known: number}} Nodes that the rest of the text has already are `known`, and stay as they are.
 */
function withGraph({ before, head, tail }, { graph: given, budget }) {
  const [above, [rest, ...below]] = [head.split("\n"), tail.split("\n")];
  const start = before.lines.slice(0, above.length - 1);
  const end = [lineOf(rest), ...before.lines.slice(before.lines.length - below.length)];
  const kept = drawingOf([...start, ...end], before.places);
  const graph = apartFrom(kept, given);
  const nodes = graph.nodes.filter(({ id }) => !kept.nodes.has(id));
  const arcs = graph.arcs.filter(([from, to]) => !kept.arcs.has(arcKey(from, to)));
  const texts = [
    ...(budget && kept.budget === null ? [writeLine({ kind: "budget", budget }), ""] : []),
    ...nodes.map((node) => writeLine({ ...node, kind: "node" })),
    ...(nodes.length && arcs.length ? [""] : []),
    ...arcs.map((names) => writeLine({ kind: "chain", names })),
  ];
  const own = nodes.filter(({ x }) => x !== undefined).map(({ id, x, y }) => [id, { x, y }]);
  const pasted = drawingOf(
    [...start, ...texts.map(lineOf), ...end],
    new Map([...before.places, ...own]),
    new Map(
      [...before.columns, ...nodes.map(({ id, columns }) => [id, columns])].filter(([, cells]) => cells),
    ),
  );
  const next = keyed(pasted, before.keys);
  return { next: budget ? withBudget(next, budget) : next, known: graph.nodes.length - nodes.length };
}

/**
 * Called once the text is in the pane, and again whenever it is mended there, until it is read.
 * @param {Editor} editor
 * @param {Paste} paste
 */
export async function readPasted(editor, paste) {
  const [share, { graph, group, pane, drawing: raw }] = [foreignShare(paste), editor];
  const unchanged = () =>
    editor.graph === graph && textOf(editor.drawing) === paste.head + paste.text + paste.tail;
  if (!unchanged()) return;
  if (!share) return pane.mend(null);
  // With as many lines above it as in the pane, a message names the pane's own line.
  const text = paste.head.replace(/[^\n]/g, "") + paste.text;
  const answer = await editor.host.ask("paste", { text, answers: paste.answers ?? [] });
  if (!pane.root.isConnected || !unchanged()) return;
  if (!answer?.graph) {
    const fault = answer ?? { error: "Reading another format needs the server, which does not answer" };
    return pane.mend(fault.error && share > 0.5 ? { paste, line: null, answers: [], ...fault } : null);
  }
  pane.mend(null);
  const { next, known } = withGraph(paste, answer);
  if (!editor.commit(next, { group, nodes: [] })) return;
  const { nodes, arcs } = answer.graph;
  const size = `${counted(nodes.length, "node")} and ${counted(arcs.length, "arc")}`;
  const stay = known ? [`The text had ${counted(known, "node")} of them already, unchanged.`] : [];
  pane.report(`Pasted ${size} (${answer.format}).`, [...answer.notices, ...stay], () => editor.commit(raw));
  editor.refits = true;
  if (!nodes.some(({ x }) => x !== undefined) && 2 * (nodes.length - known) >= next.nodes.size)
    editor.tidy(group);
}
