// @ts-check
// What the mouse, a pen or a finger does to the graph. vis-network finds the node, and pans and zooms.

import { drawArc, outline, route } from "../common/shapes.js";
import { arcKey } from "./drawing.js";
import { stepped, unusedName, withArc, withNodes, withValues, withWeights } from "./edits.js";
import { textWidth } from "./sketch.js";

/** @import {PictureCanvas} from "../player/canvas.js" */
/** @import {Pointer} from "../player/pointer.js" */
/** @import {Item, Look, Point} from "../player/types.js" */
/** @import {Drawing} from "./drawing.js" */
/** @import {Editor} from "./editor.js" */
/** @typedef {{item?: Item, ids: string[], part?: "rim" | "name" | "weight" | "value"}} Target */
/**
 * @typedef {object} Press
 * @property {PointerEvent} event
 * @property {Point} point
 * @property {Target} target
 * @property {Drawing} [base] The drawing when the drag began.
 * @property {Map<string, Point>} [places] Those of the selected nodes then.
 * @property {Point} [now]
 * @property {Target} [head] Where an arc would end.
 */

// In pixels.
const SLIP = 4; // how far a click may wander
const STEP = 12; // of a drag, for the first steps of a number; further ones come faster
const CURSORS = { rim: "crosshair", name: "move", weight: "ew-resize", value: "ew-resize" };

/** @type {(event: MouseEvent) => boolean} */
const adds = (event) => event.shiftKey || event.ctrlKey || event.metaKey;

/** @type {(item: Item, look: Look) => Record<"name" | "weight" | "value", number[]>} Each from its left end. */
export function partsOf({ split, width, weight }, look) {
  const [amount, value] = weight.split(` ${look.valueSign}`);
  const valueFrom = value ? split + textWidth(amount, look) + look.padding * 0.7 : width;
  return { name: [0, split], weight: [split, valueFrom], value: [valueFrom, width] };
}

export class Gestures {
  /**
   * @param {Editor} editor
   * @param {PictureCanvas} canvas The whole graph's, or a close-up's, in which only names and numbers change.
   * @param {Pointer} pointer
   */
  constructor(editor, canvas, pointer) {
    this.editor = editor;
    this.canvas = canvas;
    this.pointer = pointer;
    this.whole = canvas === editor.player.graph.canvas;
    /** @type {Press | null} */
    this.press = null;
    /** @type {Target} */
    this.hover = { ids: [] };
    const { surface } = canvas;
    surface.addEventListener("pointerdown", (/** @type {PointerEvent} */ event) => this.#down(event), true);
    surface.addEventListener("pointermove", (/** @type {PointerEvent} */ event) => this.#move(event));
    surface.addEventListener("pointerup", (/** @type {PointerEvent} */ event) => this.#up(event));
    surface.addEventListener("pointercancel", () => this.cancel());
    surface.addEventListener("pointerleave", () => this.#point({ ids: [] }));
    // The focus is ours to move: a tap that opens a field must not take it back.
    surface.addEventListener("mousedown", (/** @type {Event} */ event) => event.preventDefault());
    canvas.overlay = (ctx, scale) => this.#draw(ctx, scale);
    const lookCloser = pointer.onDoubleClick;
    pointer.onDoubleClick = (item, at) => (editor.served && this.#double(item, at)) || lookCloser(item, at);
  }

  /** @returns {boolean} Whether a drag was called off. */
  cancel() {
    const { press, editor } = this;
    this.press = editor.dragged = null;
    if (!press?.base) return false;
    if (press.target.part === "weight" || press.target.part === "value")
      editor.commit(press.base, { group: press });
    else editor.player.showGraph();
    return true;
  }

  /** @type {(point: Point, reach: number) => Target} A node's rim extends `reach` pixels outside it. */
  #targetAt(point, reach) {
    const { viewport, items, look } = this.canvas;
    const { x, y } = viewport.toScreen(point);
    const around = [0, reach, -reach].flatMap((down) =>
      [0, reach, -reach].map((across) => ({ x: x + across, y: y + down })),
    );
    /** @type {Item | undefined} */
    let item;
    for (const at of this.whole ? around : [{ x, y }]) item ??= items[viewport.network.getNodeAt(at)];
    const ids = item ? this.editor.idsOf(item.whole ?? item.id) : [];
    if (!ids.length) return { ids };
    const along = point.x - item.x + item.width / 2;
    const onRim = along < 0 || along > item.width || Math.abs(point.y - item.y) > look.height / 2 - 2;
    if (onRim && this.whole) return this.#isOwn(item) ? { item, ids, part: "rim" } : { ids: [] };
    const { weight, value } = partsOf(item, look);
    // A number that is too small to read is not to be changed by accident.
    const readable = look.font * viewport.scale >= 6;
    const part =
      !readable || along < weight[0]
        ? "name"
        : along < value[0] || value[0] === value[1]
          ? "weight"
          : "value";
    return { item, ids, part };
  }

  /** @type {(item: Item) => boolean} Whether it is a single node of the graph itself, at its own place. */
  #isOwn(item) {
    return this.whole && this.editor.sketched.ids[item.id] !== undefined;
  }

  /** @type {(event: MouseEvent) => Point} */
  #pointAt(event) {
    const { x, y } = this.canvas.viewport.pointAt(event);
    return { x: Math.round(x), y: Math.round(y) };
  }

  /** @type {(event: PointerEvent) => void} */
  #down(event) {
    if (event.button || !event.isPrimary || !this.editor.served) return void this.cancel();
    const point = this.#pointAt(event);
    const target = this.#targetAt(point, event.pointerType === "touch" ? 12 : 8);
    this.press = { event, point, target };
    if (!target.item && !(adds(event) && this.whole)) return;
    event.stopPropagation(); // or vis-network would drag the node too
    this.canvas.surface.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const { editor, press } = this;
    if (!editor.served) return;
    const point = this.#pointAt(event);
    if (press && !event.buttons) this.cancel(); // a pan that ended outside the canvas
    if (!this.press) return this.#point(event.buttons ? { ids: [] } : this.#targetAt(point, 8));
    const [across, up] = [event.clientX - press.event.clientX, press.event.clientY - event.clientY];
    if (!press.now && Math.hypot(across, up) <= SLIP) return;
    const { item, ids, part } = press.target;
    if (!press.now && item) this.#begin(press);
    press.now = point;
    if (part === "rim") press.head = this.#targetAt(point, 8);
    else if (part === "name" && press.places) {
      const [x, y] = [point.x - press.point.x, point.y - press.point.y];
      editor.dragged = new Map([...press.places].map(([id, from]) => [id, { x: from.x + x, y: from.y + y }]));
      return editor.player.showGraph();
    } else if ((part === "weight" || part === "value") && ids.length === 1) {
      const distance = across + up;
      const steps = Math.round((distance / STEP) * (1 + Math.abs(distance) / 300));
      const amount = stepped(press.base.nodes.get(ids[0])[part], steps, editor.served.decimals);
      if (amount === editor.saved.nodes.get(ids[0])?.[part]) return;
      const change =
        part === "value"
          ? withValues(press.base, new Set(ids), amount)
          : withWeights(press.base, new Set(ids), () => amount);
      return void editor.commit(change, { group: press });
    }
    if (item || adds(press.event)) this.canvas.viewport.redraw();
  }

  /** @param {Press} press */
  #begin(press) {
    const { editor } = this;
    const { item, ids, part } = press.target;
    press.base = editor.drawing;
    this.pointer.point();
    if (part === "name" && this.whole && editor.sketched.ids[item.members?.[0] ?? item.id] !== undefined) {
      if (!ids.every((id) => editor.selection.nodes.has(id)))
        editor.select([...ids, ...(adds(press.event) ? editor.selection.nodes : [])]);
      press.places = editor.shifted({ x: 0, y: 0 });
    } else if (part !== "name" && ids.length > 1) {
      editor.reveal(ids[0]);
      editor.say("This weight is a cycle's sum. Change one of its members.");
    }
  }

  /** @param {PointerEvent} event */
  #up(event) {
    const { editor, press } = this;
    if (!press) return;
    const [{ point, now, target, head }, places] = [press, editor.dragged];
    this.press = editor.dragged = null;
    if (!now) return this.#click(event, target, point);
    this.hover = { ids: [] };
    if (places) editor.move(places);
    else if (target.part === "rim" && this.#endOf(press)) {
      const [tail] = target.ids;
      if (!head.item) this.#addNode(now, tail);
      else editor.commit(withArc(editor.drawing, tail, head.ids[0]), { arcs: [arcKey(tail, head.ids[0])] });
    } else if (!target.item && adds(press.event)) {
      /** @type {(at: Point, axis: "x" | "y") => boolean} */
      const spans = (at, axis) => (at[axis] - point[axis]) * (at[axis] - now[axis]) <= 0;
      const caught = [...editor.sketched.places].filter(([, at]) => spans(at, "x") && spans(at, "y"));
      editor.select([...editor.selection.nodes, ...caught.map(([id]) => id)], editor.selection.arcs);
    }
    this.canvas.viewport.redraw();
  }

  /** @type {(press: Press) => (Point & {width: number}) | null} Back at its tail or off the canvas, an arc is called off. */
  #endOf({ target, head, now }) {
    const { surface, viewport } = this.canvas;
    const { x, y } = viewport.toScreen(now);
    if (
      head.ids.includes(target.ids[0]) ||
      x < 0 ||
      y < 0 ||
      x > surface.clientWidth ||
      y > surface.clientHeight
    )
      return null;
    return head.item ?? { ...now, width: 52 };
  }

  /** @type {(event: PointerEvent, target: Target, point: Point) => void} */
  #click(event, { item, ids, part }, point) {
    const { editor, canvas } = this;
    const arc = this.whole && (!item || part === "rim") && canvas.arcs.edgeAt(point, true);
    const key = arc && editor.keyOf(arc);
    const [nodes, arcs] = [editor.selection.nodes, editor.selection.arcs].map(
      (old) => new Set(adds(event) ? old : []),
    );
    if (key && !arcs.delete(key)) arcs.add(key);
    for (const id of key ? [] : ids) if (!nodes.delete(id)) nodes.add(id);
    editor.select(nodes, arcs);
    if (item && !key && !adds(event)) this.pointer.click(item, canvas.viewport.toScreen(point));
  }

  /** @type {(item: Item | undefined, at: Point) => boolean} False leaves the double click to the player. */
  #double(item, at) {
    const { ids, part } = this.#targetAt(at, 0);
    if (!item && this.whole) this.#addNode({ x: Math.round(at.x), y: Math.round(at.y) });
    else if (ids.length === 1) {
      this.editor.select(ids);
      this.editor.field.open(part === "rim" ? "name" : part);
    } else return false;
    return true;
  }

  /** @type {(place: Point, tail?: string) => void} */
  #addNode(place, tail) {
    const { editor } = this;
    const id = unusedName(editor.saved);
    const next = withNodes(editor.drawing, [id], place);
    editor.commit(tail === undefined ? next : withArc(next, tail, id), { nodes: [id] });
    editor.tools.fresh = editor.selection;
  }

  /** @param {Target} target */
  #point(target) {
    const { canvas, hover } = this;
    this.hover = target;
    canvas.surface.querySelector("canvas").style.cursor = CURSORS[target.part] ?? "";
    if (target.item?.id !== hover.item?.id || target.part !== hover.part) canvas.viewport.redraw();
  }

  /** @type {(ctx: CanvasRenderingContext2D, scale: number) => void} The selection, and any drag under way. */
  #draw(ctx, scale) {
    const { editor, canvas, press, hover } = this;
    if (!editor.served || !editor.sketched) return;
    const { look } = canvas;
    const { blue } = look.palette;
    ctx.save();
    Object.assign(ctx, {
      strokeStyle: blue,
      fillStyle: blue,
      lineWidth: Math.max(1.5, 1.5 / scale),
      globalAlpha: 1,
    });
    if (this.whole && editor.selection.arcs.size)
      for (const { from, to } of canvas.arcs.all.filter((arc) =>
        editor.selection.arcs.has(editor.keyOf(arc)),
      ))
        canvas.arcs.light(ctx, from, to, { colour: "blue", width: 4 });
    ctx.setLineDash([4, 3]);
    for (const item of editor.selection.nodes.size ? canvas.items : []) {
      const chosen = editor.idsOf(item.whole ?? item.id).some((id) => editor.selection.nodes.has(id));
      if (!chosen || !canvas.isShown(item)) continue;
      outline(ctx, item, look.height, "box", 8);
      ctx.stroke();
    }
    const linking = press?.target.part === "rim" && press.now;
    const end = linking && this.#endOf(press);
    if (end && !press.head.item) {
      outline(ctx, end, look.height, "pill");
      ctx.stroke();
    }
    ctx.setLineDash([]);
    if (end)
      drawArc(ctx, route(press.target.item, end, [], look.height), {
        colour: blue,
        width: 2,
        directed: true,
      });
    if (press?.now && !press.target.item && adds(press.event))
      ctx.strokeRect(press.point.x, press.point.y, press.now.x - press.point.x, press.now.y - press.point.y);

    const { part, item: held } = linking ? { ...press.head, part: "rim" } : (press?.target ?? hover);
    const item = held && canvas.items.find(({ id, whole }) => id === held.id && whole === held.whole);
    if (item && part === "rim") {
      outline(ctx, item, look.height, "pill", 4 / scale);
      Object.assign(ctx, { lineWidth: 8 / scale, globalAlpha: 0.4 });
      ctx.stroke();
    } else if (item && !item.members && (part === "weight" || part === "value")) {
      // Two arrowheads under a number say that it can be dragged.
      const [from, to] = partsOf(item, look)[part];
      const [x, y] = [item.x - item.width / 2 + (from + to) / 2, item.y + look.height / 2 + 8];
      for (const side of [-1, 1]) ctx.fill(new Path2D(`M${x + 3 * side} ${y - 5}v10l${8 * side} -5z`));
    }
    ctx.restore();
    editor.field.follow();
  }
}
