// What the gestures, tools and keys do to the drawing and its selection.

import { arcKey } from "./drawing.js";
import { moved, reversed, stepped, unusedName, withArc, withNodes, withWeights, without } from "./edits.js";

/** @import {Point} from "../player/types.js" */
/** @import {Editor} from "./editor.js" */

/** @type {(editor: Editor, place: Point, tail?: string) => void} */
export function addNode(editor, place, tail) {
  const id = unusedName(editor.drawing);
  const next = withNodes(editor.drawing, [id], place);
  editor.commit(tail === undefined ? next : withArc(next, tail, id), { nodes: [id] });
}

/** @type {(editor: Editor, tail: string, head: string) => void} */
export function addArc(editor, tail, head) {
  editor.commit(withArc(editor.drawing, tail, head), { arcs: [arcKey(tail, head)] });
}

/** @type {(editor: Editor, shift: Point, group?: unknown) => void} */
export function move(editor, shift, group) {
  const { places } = editor.drawing;
  const moves = [...editor.board.selection.nodes].map((id) => [
    id,
    { x: places.get(id).x + shift.x, y: places.get(id).y + shift.y },
  ]);
  editor.commit(moved(editor.drawing, new Map(moves)), { group });
}

/** @type {(editor: Editor, step: bigint) => void} */
export function stepWeights(editor, step) {
  editor.commit(
    withWeights(editor.drawing, editor.board.selection.nodes, (weight) => stepped(weight, step)),
    { group: editor.undoGroup("weight") },
  );
}

/** @param {Editor} editor */
export function remove(editor) {
  editor.commit(without(editor.drawing, editor.board.selection.nodes, editor.board.selection.arcs));
}

/** @type {(editor: Editor) => string[][]} The selected arcs and those between selected nodes, but no two-way pair. */
export function reversible(editor) {
  const [{ nodes, arcs }, all] = [editor.board.selection, editor.drawing.arcs];
  return [...all]
    .filter(
      ([key, [tail, head]]) =>
        (arcs.has(key) || (nodes.has(tail) && nodes.has(head))) && !all.has(arcKey(head, tail)),
    )
    .map(([, arc]) => arc);
}

/** @param {Editor} editor */
export function reverse(editor) {
  const [{ nodes, arcs }, turned] = [editor.board.selection, reversible(editor)];
  if (!turned.length)
    return editor.say(arcs.size ? "These nodes are joined both ways already." : "Select an arc first.");
  const next = reversed(editor.drawing, new Set(turned.map(([tail, head]) => arcKey(tail, head))));
  editor.commit(next, { nodes, arcs: arcs.size ? turned.map(([tail, head]) => arcKey(head, tail)) : [] });
}
