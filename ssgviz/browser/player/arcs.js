// Draws a picture's arcs under its nodes. vis-network's own edges cannot follow the layout's routes.

import { SIZES, SMALLEST_TEXT, drawArc, route, routeAt } from "../common/shapes.js";

/** @import {PictureCanvas} from "./canvas.js" */
/** @import {Arc, Point} from "./types.js" */
/** @typedef {{content: string, view: string, camera: DOMMatrix, whole: boolean, image: HTMLCanvasElement}} Layer */

export class Arcs {
  /** @param {PictureCanvas} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.all = canvas.picture.edges;
    this.bends = this.all.map(({ via = [] }) => via.map(([x, y]) => ({ x, y })));
    this.between = new Map(this.all.map(({ from, to }, index) => [`${from},${to}`, index]));
    /** @type {number[]} For each arc, the straightest of those that folding has given the same ends. */
    this.drawnAs = [];
    /** @type {Layer[]} The last one that was drawn arc by arc, and perhaps a smaller copy of it. */
    this.layers = [];
    this.refold();
  }

  /** Call when groups have folded or unfolded. */
  refold() {
    const { canvas, bends } = this;
    const ends = this.all.map(
      ({ from, to }) => canvas.shownAs(from) * canvas.items.length + canvas.shownAs(to),
    );
    const straightest = new Map();
    ends.forEach((pair, index) => {
      const known = straightest.get(pair);
      if (known === undefined || bends[index].length < bends[known].length) straightest.set(pair, index);
    });
    this.drawnAs = ends.map((pair) => straightest.get(pair));
  }

  /** @param {number} item One that was dragged away from its arcs' routes. */
  straighten(item) {
    for (const { from, to } of this.at(item)) this.bends[this.between.get(`${from},${to}`)] = [];
    this.layers = [];
  }

  /**
   * @param {number} item
   * @returns {Arc[]}
   */
  at(item) {
    const { canvas } = this;
    const shown = canvas.shownAs(item);
    return this.all.filter(({ from, to }) => canvas.shownAs(from) === shown || canvas.shownAs(to) === shown);
  }

  /**
   * @param {Point} point
   * @param {boolean} [directed] Whether arcs count too.
   * @returns {Arc | undefined} The nearest undirected edge, if one is close.
   */
  edgeAt(point, directed = false) {
    const routes = this.all.map((edge, index) => [edge, (directed || !edge.arrows) && this.#route(index)]);
    return routeAt(
      routes.filter(([, points]) => points),
      point,
      5 / this.canvas.viewport.scale,
    );
  }

  /** @type {(ctx: CanvasRenderingContext2D, scale: number) => void} */
  draw(ctx, scale) {
    const { look, motion, frame, pointed, pointedEdge } = this.canvas;
    // Where names are too small to read, so are the states of arcs, and one image serves every step.
    if (this.all.length > SIZES.many || look.font * scale < SMALLEST_TEXT) this.#drawLayer(ctx, scale);
    else this.#drawAll(ctx, scale, true);
    for (const { from, to } of pointed === null ? [] : this.at(pointed))
      this.light(ctx, from, to, { colour: "text", width: 2 });
    if (pointedEdge) this.light(ctx, pointedEdge.from, pointedEdge.to, { colour: "amber", width: 6 });
    for (const [from, to] of frame.arcs ?? [])
      this.light(ctx, from, to, { colour: "darkAmber", width: SIZES.lit, drawn: motion.passed(from) });
  }

  /** @type {(ctx: CanvasRenderingContext2D, from: number, to: number, pen: {colour: string, width: number, drawn?: number}) => void} */
  light(ctx, from, to, { colour, width, drawn = 1 }) {
    const { look, motion, viewport } = this.canvas;
    const index = this.between.get(`${from},${to}`) ?? this.between.get(`${to},${from}`);
    const points =
      index !== undefined && drawn > 0 && this.#route(motion.isGliding ? index : this.drawnAs[index]);
    if (!points) return;
    const directed = Boolean(this.all[index].arrows);
    drawArc(ctx, points, {
      colour: look.palette[colour],
      width: Math.max(width, 1 / viewport.scale),
      directed,
      drawn,
    });
  }

  /**
   * @param {number} index
   * @returns {Point[] | null} An arc's route, unless it is hidden or inside a folded group.
   */
  #route(index) {
    const { canvas } = this;
    const { items, groupOf, frame } = canvas;
    const { from, to } = this.all[index];
    const inner = groupOf[from] !== undefined && groupOf[from] === groupOf[to];
    if (frame.states[from] === " " || frame.states[to] === " " || (inner && canvas.fold(groupOf[from]) > 0.5))
      return null;
    const [tail, head] = [from, to].map((end) =>
      canvas.fold(groupOf[end]) === 1 ? items[groupOf[end]] : canvas.glided(items[end], groupOf[end]),
    );
    const via = inner
      ? this.bends[index].map((bend) => canvas.glided(bend, groupOf[from]))
      : this.bends[index];
    return route(tail, head, via, canvas.look.height);
  }

  /** @type {(ctx: CanvasRenderingContext2D, scale: number, byState: boolean) => void} */
  #drawAll(ctx, scale, byState) {
    const { look, frame, motion, spotlight } = this.canvas;
    const haze = Math.max(SIZES.haze, Math.min(1, SIZES.many / this.all.length));
    this.all.forEach(({ from, to, arrows, dashes }, index) => {
      const points = (this.drawnAs[index] === index || motion.isGliding) && this.#route(index);
      if (!points) return;
      const ends = [frame.states[from], frame.states[to]];
      const inside = byState && ends.every((state) => look.inside.includes(state));
      const outside = byState && ends.some((state) => look.outside.includes(state));
      ctx.globalAlpha = haze * (spotlight ? 0.15 : outside ? SIZES.faded : 1);
      const width = Math.max(inside && !dashes ? SIZES.inside : SIZES.arc, 0.6 / scale);
      if (dashes) ctx.setLineDash(SIZES.dash);
      drawArc(ctx, points, {
        colour: look.palette[dashes ? "muted" : inside ? "blue" : "arc"],
        width,
        directed: Boolean(arrows),
      });
      if (dashes) ctx.setLineDash([]);
    });
    ctx.globalAlpha = 1;
  }

  /**
   * Many arcs are drawn once for each position of the camera. An overview shrinks the whole graph's image.
   * @type {(ctx: CanvasRenderingContext2D, scale: number) => void}
   */
  #drawLayer(ctx, scale) {
    const { canvas } = this;
    const [camera, { width, height }, { states }] = [ctx.getTransform(), ctx.canvas, canvas.frame];
    if (!width || !height) return;
    const folds = canvas.items.filter(({ members }) => members).map(({ id }) => canvas.fold(id));
    const hidden = states.includes(" ") && states.replace(/[^ ]/g, ".");
    const content = [canvas.look.palette.arc, folds, hidden, !canvas.spotlight].join();
    const view = [width, height, ...[camera.a * 1e4, camera.e, camera.f].map(Math.round)].join();
    let layer = this.layers.find((known) => known.content === content && known.view === view);
    if (!layer) {
      const image = Object.assign(document.createElement("canvas"), { width, height });
      const { left, top, right, bottom } = canvas.area;
      const [from, to] = [
        camera.transformPoint({ x: left, y: top }),
        camera.transformPoint({ x: right, y: bottom }),
      ];
      layer = {
        content,
        view,
        camera,
        image,
        whole: from.x >= 0 && from.y >= 0 && to.x <= width && to.y <= height,
      };
      const [first, pen] = [this.layers[0], image.getContext("2d")];
      const shrinks = first?.content === content && first.whole && camera.a < first.camera.a;
      this.layers = shrinks ? [first, layer] : [layer];
      pen.setTransform(shrinks ? camera.multiply(first.camera.inverse()) : camera);
      pen.imageSmoothingQuality = "medium";
      if (shrinks) pen.drawImage(first.image, 0, 0);
      else this.#drawAll(pen, scale, false);
    }
    ctx.resetTransform();
    ctx.drawImage(layer.image, 0, 0);
    ctx.setTransform(camera);
  }
}
