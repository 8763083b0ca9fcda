// What the mouse, a pen or a finger does on the canvas. Panning and zooming are left to vis-network.

import { addArc, addNode, move } from "./commands.js";
import { outside } from "./geometry.js";

/** @import {Point} from "../player/types.js" */
/** @import {Target} from "./board.js" */
/** @import {Editor} from "./editor.js" */

const SLIP = 4; // pixels that a click may wander
const DOUBLE_TAP_MILLISECONDS = 400;

/** @type {(event: MouseEvent) => boolean} */
const adds = (event) => event.shiftKey || event.ctrlKey || event.metaKey;
/** @type {(event: PointerEvent) => number} In pixels. */
const reachOf = (event) => (event.pointerType === "touch" ? 16 : 10);
/** @type {(a: MouseEvent, b: MouseEvent) => number} */
const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

/** @type {(target: Target) => string} */
function cursorFor({ rim, node, arc }) {
  if (rim) return "crosshair";
  if (node !== undefined) return "move";
  return arc ? "pointer" : "";
}

export class Gestures {
  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    this.board = editor.board;
    /** @type {{event: PointerEvent, point: Point, target: Target, dragged: boolean} | null} */
    this.press = null;
    /** @type {PointerEvent | null} */
    this.lastClick = null;
    const { surface } = this.board;
    surface.addEventListener("pointerdown", (event) => this.#down(event), true);
    surface.addEventListener("pointermove", (event) => this.#move(event));
    surface.addEventListener("pointerup", (event) => this.#up(event));
    surface.addEventListener("pointercancel", () => this.cancel());
    surface.addEventListener("pointerleave", () => this.#hover({}));
    surface.addEventListener(
      "dblclick",
      (event) => this.lastClick?.pointerType === "mouse" && this.#double(event),
    );
    // The focus is ours to move: a tap that opens a field must not take it back.
    surface.addEventListener("mousedown", (event) => event.preventDefault());
  }

  cancel() {
    const moving = this.board.gesture.shift;
    this.press = null;
    this.board.gesture = {};
    if (moving) this.board.show();
    else this.board.redraw();
  }

  /** @type {(event: MouseEvent) => Point} */
  #pointAt(event) {
    const { x, y } = this.board.viewport.pointAt(event);
    return { x: Math.round(x), y: Math.round(y) };
  }

  /** @param {PointerEvent} event */
  #down(event) {
    if (event.button || !event.isPrimary) return this.cancel();
    this.editor.stage.focus({ preventScroll: true });
    const point = this.#pointAt(event);
    const target = this.board.targetAt(point, reachOf(event));
    this.press = { event, point, target, dragged: false };
    if (target.node === undefined && !adds(event)) return;
    event.stopPropagation();
    this.board.surface.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const { board, editor, press } = this;
    const point = this.#pointAt(event);
    if (press && !event.buttons) this.cancel(); // a pan that ended outside the canvas
    if (!this.press) return this.#hover(event.buttons ? {} : board.targetAt(point, reachOf(event)));
    if (!press.dragged && apart(event, press.event) <= SLIP) return;
    press.dragged = true;
    const { node, rim } = press.target;
    if (rim) {
      const head = board.targetAt(point, reachOf(event)).node;
      // Too near its tail, or off the canvas, an arc is called off.
      const { left, right, top, bottom } = board.view;
      const inView = left < point.x && point.x < right && top < point.y && point.y < bottom;
      const clear = board.boxes.has(node) && outside(board.boxes.get(node), board.look.height, point) > 20;
      const wanted = head !== node && inView && (head !== undefined || clear);
      board.gesture = { link: { tail: node, head: wanted ? head : undefined, point: wanted ? point : null } };
      board.redraw();
    } else if (node !== undefined) {
      if (!board.selection.nodes.has(node))
        editor.select([node, ...(adds(press.event) ? board.selection.nodes : [])]);
      board.gesture = { shift: { x: point.x - press.point.x, y: point.y - press.point.y } };
      board.show();
    } else if (adds(press.event)) {
      board.gesture = { band: [press.point, point] };
      board.redraw();
    }
  }

  /** @param {PointerEvent} event */
  #up(event) {
    const { board, editor, press } = this;
    if (!press) return;
    const { shift, link, band } = board.gesture;
    this.press = null;
    board.gesture = {};
    if (shift) move(editor, shift);
    else if (link?.point && link.head === undefined) addNode(editor, link.point, link.tail);
    else if (link?.point) addArc(editor, link.tail, link.head);
    else if (band) {
      /** @type {(point: Point, axis: "x" | "y") => boolean} */
      const spans = (point, axis) => (point[axis] - band[0][axis]) * (point[axis] - band[1][axis]) <= 0;
      const caught = [...board.boxes].filter(([, box]) => spans(box, "x") && spans(box, "y"));
      editor.select([...board.selection.nodes, ...caught.map(([id]) => id)], board.selection.arcs);
    } else if (!press.dragged) this.#click(event, press.target);
    if (press.dragged) this.lastClick = null;
    board.hover = {};
    board.redraw();
  }

  /** @type {(event: PointerEvent, target: Target) => void} */
  #click(event, { node, arc }) {
    const [nodes, arcs] = ["nodes", "arcs"].map(
      (kind) => new Set(adds(event) ? this.board.selection[kind] : []),
    );
    const [chosen, key] = arc === undefined ? [nodes, node] : [arcs, arc];
    if (key !== undefined && !chosen.delete(key)) chosen.add(key);
    this.editor.select(nodes, arcs);
    // Not every browser makes a double click of two taps.
    const last = this.lastClick;
    const twice =
      event.pointerType !== "mouse" &&
      last &&
      event.timeStamp - last.timeStamp < DOUBLE_TAP_MILLISECONDS &&
      apart(event, last) < 24;
    this.lastClick = twice ? null : event;
    if (twice) this.#double(event);
  }

  /** @param {MouseEvent} event */
  #double(event) {
    if (adds(event)) return;
    const point = this.#pointAt(event);
    const { node } = this.board.targetAt(point, 4);
    if (node === undefined) return addNode(this.editor, point);
    const { x, width, split, valueSplit, value } = this.board.boxes.get(node);
    const along = point.x - (x - width / 2);
    this.editor.select([node]);
    this.editor.field.open(along <= split ? "name" : value && along > valueSplit ? "value" : "weight");
  }

  /** @param {Target} target */
  #hover(target) {
    const { board } = this;
    if (["node", "rim", "arc"].every((key) => target[key] === board.hover[key])) return;
    board.hover = target;
    board.surface.style.cursor = cursorFor(target);
    const node = board.drawing.nodes.get(target.node);
    const whole = node && `${node.label ?? node.id}: ${board.amounts(node)}`;
    const box = board.boxes.get(target.node);
    board.surface.title =
      node && (whole !== `${box.label}: ${board.amounts(box)}` || board.viewport.scale < 0.7) ? whole : "";
    board.redraw();
  }
}
