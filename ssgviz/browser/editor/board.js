// The editor's canvas. It draws the graph as the player does, plus the selection and any drag in progress.

import { element, motionAllowed } from "../common/dom.js";
import { FONT, bounds, drawArc, drawNode, outline, route, routeAt } from "../common/shapes.js";
import { Viewport } from "../common/viewport.js";
import { endsKey, outside, routes } from "./geometry.js";

/** @import {Box, Look, Point} from "../player/types.js" */
/** @import {Drawing} from "./drawing.js" */
/** @import {Area} from "./geometry.js" */
/** @typedef {{position: Point, scale: number, framed: Area | null}} Camera */
/** @typedef {{nodes: Set<string>, arcs: Set<string>}} Selection */
/** @typedef {{node?: string, rim?: boolean, within?: boolean, arc?: string}} Target */
/**
 * @typedef {{places: [string, number, number][], bends: [number, number, boolean, number[][]][],
 *   names: string[][], weights: string[][]}} Layout As in session/drawing.py.
 */

const GLIDE_MILLISECONDS = 350;
const MOST_GLIDING = 300;
const ruler = document.createElement("canvas").getContext("2d");

/** Fits a drawing with a wide margin, so that there is room to add nodes. */
class PaddedViewport extends Viewport {
  /** @param {Area} area */
  frame(area) {
    const { left, right, top, bottom } = area;
    const { clientWidth: width, clientHeight: height } = this.container;
    const closest = Math.max(1.25, Math.min(width, height) / 560);
    const across = Math.max(24, (width / closest - (right - left)) / 2);
    const down = Math.max(24, (height / closest - (bottom - top)) / 2);
    super.frame({ left: left - across, right: right + across, top: top - down, bottom: bottom + down });
    this.framed = area;
  }
}

export class Board {
  /** @param {object} options vis-network's. */
  constructor(options) {
    this.surface = element("div.ssg-surface");
    /** @type {Look} */
    this.look = null;
    /** @type {Drawing} */
    this.drawing = null;
    /** @type {Selection} */
    this.selection = { nodes: new Set(), arcs: new Set() };
    /** @type {Map<string, Box>} */
    this.boxes = new Map();
    /** @type {Map<string, Point[]>} */
    this.routes = new Map();
    /** @type {Map<string, Point[]>} */
    this.bends = new Map();
    /** The layout's short forms of long texts. */
    this.short = { names: new Map(), weights: new Map() };
    /** @type {Target} */
    this.hover = {};
    /** @type {{shift?: Point, band?: Point[], link?: {tail: string, head?: string, point: Point | null}}} */
    this.gesture = {};
    this.animation = 0;
    this.onDraw = () => {};
    this.viewport = new PaddedViewport(this.surface, options, (ctx, scale) => this.#draw(ctx, scale));
  }

  /** @returns {Camera} */
  get camera() {
    return {
      position: this.viewport.network.getViewPosition(),
      scale: this.viewport.scale,
      framed: this.viewport.framed,
    };
  }

  set camera({ position, scale, framed }) {
    this.viewport.redraw();
    this.viewport.framed = null;
    if (framed) this.viewport.frame(framed);
    else this.viewport.network.moveTo({ position, scale });
  }

  /** @returns {Area} */
  get view() {
    const { network } = this.viewport;
    const [from, to] = [
      network.DOMtoCanvas({ x: 0, y: 0 }),
      network.DOMtoCanvas({ x: this.surface.clientWidth, y: this.surface.clientHeight }),
    ];
    return { left: from.x, top: from.y, right: to.x, bottom: to.y };
  }

  /** @param {Layout} layout Its bends are used wherever an arc's ends are at its places. */
  rememberBends({ places, bends }) {
    const at = places.map(([, x, y]) => ({ x, y }));
    if (this.bends.size > 20_000) this.bends.clear();
    for (const [tail, head, paired, via] of bends)
      this.bends.set(
        endsKey(at[tail], at[head]) + paired,
        via.map(([x, y]) => ({ x, y })),
      );
  }

  /**
   * @param {Drawing} drawing
   * @returns {Map<string, Box>} Sized as in layout/labels.py.
   */
  measure({ nodes, places }) {
    const { font, padding } = this.look;
    /** @type {(text: string, most: number) => string} */
    const cut = (text, most) => (text.length > most ? `${text.slice(0, most - 1).toWellFormed()}…` : text);
    const boxes = [...nodes.values()].map(({ id, label, weight, value }) => ({
      id,
      ...places.get(id),
      label: this.short.names.get(label ?? id) ?? cut(label ?? id, 24),
      weight: this.short.weights.get(weight) ?? cut(weight, 10),
      value: value && (this.short.weights.get(value) ?? cut(value, 10)),
    }));
    ruler.font = `bold ${font}px ${FONT}`;
    for (const box of boxes) box.split = Math.round(ruler.measureText(box.label).width) + 1.5 * padding;
    ruler.font = `${font}px ${FONT}`;
    /** @type {(box: Box, text: string) => number} */
    const endOf = (box, text) => box.split + Math.round(ruler.measureText(text).width) + 1.5 * padding;
    for (const box of boxes) {
      box.width = endOf(box, this.amounts(box));
      box.valueSplit = endOf(box, box.weight); // where the weight ends, and the value starts if there is one
    }
    return new Map(boxes.map((box) => [box.id, box]));
  }

  /** @param {Drawing} [drawing] */
  show(drawing = this.drawing) {
    if (this.animation && this.viewport.framed) this.viewport.frame(this.viewport.framed); // finish an interrupted glide
    cancelAnimationFrame(this.animation);
    this.animation = 0;
    this.drawing = drawing;
    const { x, y } = this.gesture.shift ?? { x: 0, y: 0 };
    const boxes = this.measure(drawing);
    for (const [id, box] of boxes)
      if (this.selection.nodes.has(id)) Object.assign(box, { x: box.x + x, y: box.y + y });
    this.#place(boxes);
  }

  /**
   * Shows a drawing whole. Nodes and camera glide there, so that the eye can follow.
   * @param {Drawing} drawing
   * @param {Map<string, Box>} [before]
   */
  glideTo(drawing, before = this.boxes) {
    const [from, started] = [this.camera, performance.now()];
    this.show(drawing);
    this.fit();
    this.onReframe();
    if (!motionAllowed() || drawing.nodes.size + drawing.arcs.size > MOST_GLIDING) return;
    const [after, to] = [this.boxes, this.camera];
    const tick = () => {
      const share = 1 - (1 - Math.min(1, (performance.now() - started) / GLIDE_MILLISECONDS)) ** 3;
      /** @type {(a: Point, b: Point) => Point} */
      const between = (a, b) => ({ x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share });
      this.viewport.network.moveTo({
        position: between(from.position, to.position),
        scale: from.scale + (to.scale - from.scale) * share,
      });
      this.#place(
        share === 1
          ? after
          : new Map([...after].map(([id, box]) => [id, { ...box, ...between(before.get(id) ?? box, box) }])),
      );
      this.animation = share < 1 ? requestAnimationFrame(tick) : 0;
    };
    tick();
  }

  fit() {
    this.viewport.redraw();
    this.viewport.frame(
      bounds([...this.boxes.values(), ...[...this.routes.values()].flat()], this.look.height),
    );
  }

  /**
   * @param {Point} point
   * @param {number} reach In pixels: how far outside a node its rim extends.
   * @returns {Target}
   */
  targetAt(point, reach) {
    const [{ height }, { scale }] = [this.look, this.viewport];
    let [node, nearest] = [undefined, reach / scale];
    for (const [id, box] of this.boxes) {
      const distance = outside(box, height, point);
      if (distance < nearest) [node, nearest] = [id, distance];
    }
    const within = node !== undefined && nearest <= 0;
    return {
      node,
      within,
      rim: node !== undefined && nearest > -4,
      arc: within ? undefined : routeAt(this.routes, point, (reach * 0.7) / scale),
    };
  }

  /** @type {(node: {weight: string, value?: string}) => string} As the player shows them. */
  amounts({ weight, value }) {
    return value ? `${weight} ${this.look.valueSign}${value}` : weight;
  }

  redraw() {
    this.viewport.redraw();
  }

  destroy() {
    cancelAnimationFrame(this.animation);
    this.viewport.destroy();
  }

  /** @param {Map<string, Box>} boxes */
  #place(boxes) {
    this.boxes = boxes;
    this.routes = routes(boxes, this.drawing.arcs, this.bends, this.look.height);
    this.redraw();
  }

  /** @type {(ctx: CanvasRenderingContext2D, scale: number) => void} */
  #draw(ctx, scale) {
    if (!this.drawing) return;
    const { look, selection, hover, boxes, gesture } = this;
    const { palette, height, styles } = look;
    ctx.save();
    ctx.lineJoin = "round";
    for (const [key, points] of this.routes) {
      const [chosen, pointed] = [selection.arcs.has(key), hover.arc === key && !hover.rim];
      const colour = chosen ? palette.blue : pointed ? palette.text : palette.arc;
      ctx.globalAlpha = chosen || pointed ? 1 : Math.max(0.3, Math.min(1, 500 / this.routes.size));
      drawArc(ctx, points, {
        colour,
        width: Math.max(chosen ? 3 : pointed ? 2 : 1.3, 0.6 / scale),
        directed: true,
      });
    }
    ctx.globalAlpha = 1;
    // The halo shows where the rim is.
    const haloed = boxes.get(gesture.link ? gesture.link.head : hover.node);
    if (haloed) {
      outline(ctx, haloed, height, "pill", 5 / scale);
      Object.assign(ctx, {
        strokeStyle: palette.blue,
        lineWidth: 10 / scale,
        globalAlpha: hover.rim || gesture.link ? 0.4 : 0.15,
      });
      ctx.stroke();
      ctx.globalAlpha = 1;
    }
    for (const [id, box] of boxes)
      drawNode(
        ctx,
        { ...box, weight: this.amounts(box) },
        styles[selection.nodes.has(id) ? look.chosen : look.plain],
        look,
        scale,
      );
    if (gesture.link?.point && boxes.has(gesture.link.tail)) this.#drawLink(ctx, gesture.link);
    if (gesture.band) {
      const [from, to] = gesture.band;
      Object.assign(ctx, { strokeStyle: palette.blue, fillStyle: palette.blue, lineWidth: 1 / scale });
      ctx.strokeRect(from.x, from.y, to.x - from.x, to.y - from.y);
      ctx.globalAlpha = 0.08;
      ctx.fillRect(from.x, from.y, to.x - from.x, to.y - from.y);
    }
    ctx.restore();
    this.onDraw();
  }

  /** @type {(ctx: CanvasRenderingContext2D, link: {tail: string, head?: string, point: Point}) => void} */
  #drawLink(ctx, { tail, head, point }) {
    const { palette, height } = this.look;
    const end = this.boxes.get(head) ?? { ...point, width: 52 };
    drawArc(ctx, route(this.boxes.get(tail), end, [], height), {
      colour: palette.blue,
      width: 2,
      directed: true,
    });
    if (head !== undefined) return;
    outline(ctx, end, height, "pill");
    ctx.setLineDash([5, 3]);
    ctx.stroke();
  }
}
