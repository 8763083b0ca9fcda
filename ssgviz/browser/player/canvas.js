// A picture in the state of one frame. Its items are vis-network's nodes, drawn by us; vis-network
// finds them under the pointer, drags them, and moves the camera. We draw them because recolouring through
// vis-network's data sets is slower.

import { Arcs } from "./arcs.js";
import { Motion } from "./motion.js";
import { drawOutlines, withOutlines } from "./outlines.js";
import { element, motionAllowed } from "../common/dom.js";
import {
  FONT,
  SIZES,
  SMALLEST_TEXT,
  bounds,
  drawBadge,
  drawGauge,
  drawNode,
  outline,
} from "../common/shapes.js";
import { Viewport } from "../common/viewport.js";

/** @import {Arc, Frame, Item, Look, Picture, Point} from "./types.js" */

const HIDDEN = " ";
const HEADING = 44; // room for one above the nodes
const TINY = 0.35; // the scale below which badges are left out
const BLANK_PAGE = { left: 0, right: 720, top: 0, bottom: 360 };
const CAMERA_MILLISECONDS = 300;

export class PictureCanvas {
  /**
   * @param {HTMLElement} parent
   * @param {Picture} picture
   * @param {Look} look
   */
  constructor(parent, picture, look) {
    this.surface = parent.appendChild(element("div.ssg-surface", { role: "img", "aria-label": "The graph" }));
    this.look = look;
    this.animation = 0;
    const nodes = { shape: "custom", ctxRenderer: ({ ctx, id }) => this.#render(ctx, this.items[id]) };
    /** @type {(ctx: CanvasRenderingContext2D, scale: number) => void} Draws over the nodes. */
    this.overlay = () => {};
    this.viewport = new Viewport(this.surface, { ...picture.options, nodes }, (ctx, scale) =>
      this.overlay(ctx, scale),
    );
    const { network } = this.viewport;
    network.on("beforeDrawing", (/** @type {CanvasRenderingContext2D} */ ctx) => this.#drawGround(ctx));
    network.on("dragEnd", () => network.unselectAll());
    this.load(picture);
  }

  /**
   * @param {Picture} picture It stays blank until `show`.
   * @param {boolean} [steady] Whether it is the same graph after an edit, so that the camera stays.
   */
  load(picture, steady = false) {
    const before = steady && this.items.length === picture.nodes.length ? this.items : null;
    this.picture = picture;
    this.items = picture.nodes.map((node) => ({ ...node })); // copied, since dragging moves them
    /** @type {(number | undefined)[]} */
    this.groupOf = [];
    for (const { id, members = [] } of this.items) for (const member of members) this.groupOf[member] = id;
    /** @type {Frame} */
    this.frame = { act: "", caption: "", states: HIDDEN.repeat(this.items.length), folded: [] };
    /** @type {Set<number>} */
    this.folded = new Set();
    this.motion = new Motion({ states: this.frame.states, folded: this.folded }, this.frame, 0);
    this.arcs = new Arcs(this);
    /** @type {number | null} The item whose arcs and related items are lit. */
    this.pointed = null;
    /** @type {Arc | undefined} The same for an edge, which lights what is related to both its ends. */
    this.pointedEdge = undefined;
    /** @type {Set<number>} Items that glow, besides those related to what is pointed at. */
    this.lit = new Set();
    /** @type {Set<number>} Items that the caption names, and those that a close-up shows. */
    this.named = this.marked = new Set();
    this.dragged = false;
    this.drawn = this.extent = undefined;
    /** @type {Set<number> | null} If set, all other items are faded. */
    this.spotlight = null;
    const { network } = this.viewport;
    const placed = this.items.map(({ id, x, y, width }) => ({ id, x, y, size: width }));
    if (before) {
      const moved = placed.filter(({ id, x, y }) => x !== before[id].x || y !== before[id].y);
      this.viewport.withoutRedraw(() => moved.length && this.nodes.update(moved));
    } else {
      const { camera } = this.viewport;
      /** @type {Set<number>} The items that vis-network is told to skip. */
      this.hidden = new Set();
      this.nodes = new vis.DataSet(placed);
      this.viewport.withoutRedraw(() => {
        network.setData({ nodes: this.nodes });
        if (steady) network.moveTo(camera);
      });
    }
    // vis-network 9.1.2 hears a custom node's size only after drawing it, and then keeps the old one.
    for (const { id, width } of this.items) {
      const size = {
        customSizeWidth: width + 4,
        customSizeHeight: this.look.height + 4,
        refreshNeeded: true,
      };
      Object.assign(network.body.nodes[id].shape, size);
    }
    if (!steady) this.viewport.withoutRedraw(() => this.fit());
  }

  /**
   * @param {Frame} frame
   * @param {number} milliseconds
   */
  show(frame, milliseconds) {
    this.set(frame, milliseconds);
    this.draw();
  }

  /** @type {(frame: Frame, milliseconds: number) => void} Takes the frame's state, for `draw` to show. */
  set(frame, milliseconds) {
    const before = { states: this.frame.states, folded: this.folded };
    this.frame = frame;
    this.folded = new Set(frame.folded);
    this.motion = new Motion(before, frame, this.#isSmall ? milliseconds : 0);
    if (this.motion.refolds) this.arcs.refold();
    cancelAnimationFrame(this.animation);
  }

  draw() {
    if (this.motion.time < 1)
      this.animation = requestAnimationFrame(() => {
        this.motion.advance();
        this.draw();
      });
    this.#hideUnseen();
    this.viewport.resize();
    this.#repaint();
  }

  /** @returns {{left: number, right: number, top: number, bottom: number}} What the whole picture covers. */
  get area() {
    this.extent ??= bounds([...this.items, ...this.arcs.bends.flat()], this.look.height);
    const area = this.items.length ? { ...this.extent } : { ...BLANK_PAGE };
    if (this.picture.headings.length)
      area.top -= Math.max(HEADING, (area.bottom - area.top) / 12, (area.right - area.left) / 28);
    return this.picture.outlined ? withOutlines(area) : area;
  }

  /** @param {boolean} [glide] */
  fit(glide = false) {
    this.spotlight = null;
    this.viewport.frame(this.area, glide ? this.#cameraTime : 0);
  }

  /** @param {number} item Zoomed in on with its neighbours, while the rest fades. */
  focus(item) {
    const near = [item, ...this.arcs.at(item).flatMap(({ from, to }) => [from, to])].map((v) =>
      this.shownAs(v),
    );
    this.spotlight = new Set(near);
    this.pointed = this.shownAs(item);
    const area = bounds(
      near.map((v) => this.items[v]),
      this.look.height,
    );
    const { x, y } = this.items[this.pointed];
    // Far neighbours must not shrink the labels past reading.
    const [across, down] = [this.surface.clientWidth / 1.7, this.surface.clientHeight / 1.7];
    const view = {
      left: Math.max(area.left - 60, x - across),
      right: Math.min(area.right + 60, x + across),
      top: Math.max(area.top - 40, y - down),
      bottom: Math.min(area.bottom + 40, y + down),
    };
    this.viewport.frame(view, this.#cameraTime);
  }

  /**
   * @param {number} item
   * @returns {number} Its group if that is folded, or else itself.
   */
  shownAs(item) {
    const group = this.groupOf[item];
    return group !== undefined && this.folded.has(group) ? group : item;
  }

  /**
   * @param {Item} item
   * @returns {boolean}
   */
  isShown({ id, members }) {
    return this.frame.states[id] !== HIDDEN && (members ? this.folded.has(id) : this.shownAs(id) === id);
  }

  /**
   * @param {number | undefined} group
   * @returns {number} How far it is folded, from 0 to 1.
   */
  fold(group) {
    return group === undefined ? 0 : this.motion.fold(group, this.folded.has(group));
  }

  /**
   * @template {Point} T
   * @param {T} point
   * @param {number | undefined} group
   * @returns {T} The point, as far on its way into the group as the group is folded.
   */
  glided(point, group) {
    const fold = this.fold(group);
    if (!fold || group === undefined) return point;
    const { x, y } = this.items[group];
    return { ...point, x: point.x + (x - point.x) * fold, y: point.y + (y - point.y) * fold };
  }

  destroy() {
    cancelAnimationFrame(this.animation);
    this.viewport.destroy();
  }

  /** @returns {boolean} Whether it is drawn fast enough for motion. */
  get #isSmall() {
    return this.picture.edges.length <= SIZES.many * 2 && this.items.length <= SIZES.many;
  }

  /** @returns {number} */
  get #cameraTime() {
    return this.#isSmall && motionAllowed() ? CAMERA_MILLISECONDS : 0;
  }

  /** Keeps vis-network from finding a node that is not drawn. */
  #hideUnseen() {
    const changes = [];
    for (const item of this.items) {
      const hidden = !this.isShown(item) && !this.motion.isGliding;
      if (hidden === this.hidden.has(item.id)) continue;
      this.hidden[hidden ? "add" : "delete"](item.id);
      changes.push({ id: item.id, hidden });
    }
    if (changes.length) this.nodes.update(changes);
  }

  /** On thousands of tiny nodes, vis-network's round of them costs more than the painting, so a step skips it. */
  #repaint() {
    const { surface, viewport } = this;
    if (viewport.scale > TINY || !this.drawn) return viewport.redraw();
    const ctx = surface.querySelector("canvas").getContext("2d");
    const { x, y } = viewport.toScreen({ x: 0, y: 0 });
    ctx.save();
    ctx.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    ctx.clearRect(0, 0, surface.clientWidth, surface.clientHeight);
    ctx.transform(viewport.scale, 0, 0, viewport.scale, x, y);
    this.#drawGround(ctx);
    for (const item of this.items) this.#render(ctx, item);
    this.overlay(ctx, viewport.scale);
    ctx.restore();
  }

  /** @param {CanvasRenderingContext2D} ctx Gets all that lies under the nodes. */
  #drawGround(ctx) {
    const { network, scale } = this.viewport;
    this.drawn = { scale };
    this.surface.classList.toggle("ssg-nameless", this.look.font * scale < SMALLEST_TEXT);
    for (const dragged of network.getSelectedNodes()) {
      Object.assign(this.items[dragged], network.getPosition(dragged));
      this.arcs.straighten(dragged);
      this.dragged = true;
      this.extent = undefined;
    }
    this.glowing = new Set([...this.lit, ...this.marked, ...this.#related()].map((v) => this.shownAs(v)));
    ctx.lineJoin = "round";
    ctx.save();
    this.#drawHeadings(ctx, scale);
    this.arcs.draw(ctx, scale);
    drawOutlines(ctx, this.frame.outlines, this.items, this.look, scale);
    ctx.restore();
  }

  /** @type {(ctx: CanvasRenderingContext2D, scale: number) => void} */
  #drawHeadings(ctx, scale) {
    ctx.font = `bold ${Math.max(17, 14 / scale)}px ${FONT}`;
    ctx.textAlign = "center";
    ctx.textBaseline = "bottom";
    const sides = this.picture.headings.map(({ text, items }) => {
      const under = items.map((v) => this.items[v]);
      return { text, ...bounds(under, this.look.height) };
    });
    for (const { text, left, right, top, bottom } of sides) {
      const beside = sides.filter((side) => side.top <= bottom && top <= side.bottom);
      const y = Math.min(...beside.map((side) => side.top)) - SIZES.heading;
      ctx.fillStyle = this.look.palette.rule;
      ctx.fillRect(left, y + 2, right - left, Math.max(SIZES.line, 1 / scale));
      ctx.fillStyle = this.look.palette.muted;
      ctx.fillText(text, (left + right) / 2, y, Math.max(right - left + 60, text.length * 11));
    }
  }

  /** @returns {number[]} What corresponds to the item or the edge that is pointed at. */
  #related() {
    const { pointed, pointedEdge: edge } = this;
    if (edge)
      return this.items
        .filter(({ related = [] }) => related.includes(edge.from) && related.includes(edge.to))
        .map(({ id }) => id);
    const related = pointed === null ? [] : (this.items[pointed].related ?? []);
    return related.length ? [pointed, ...related] : [];
  }

  /** @type {(ctx: CanvasRenderingContext2D, item: Item, state: string, scale: number) => void} */
  #drawItem(ctx, item, state, scale) {
    const { look } = this;
    drawNode(ctx, item, look.styles[state], look, scale);
    if (item.share !== undefined && look.height * scale >= SIZES.plain)
      drawGauge(ctx, item, item.share, look);
  }

  /**
   * Draws a node for vis-network.
   * @param {CanvasRenderingContext2D} ctx
   * @param {Item} item
   * @returns {{drawExternalLabel?: () => void}} What is drawn after all nodes.
   */
  #render(ctx, item) {
    const { look, motion, frame } = this;
    const { scale } = this.drawn;
    const state = (motion.passed(item.id) < 0 ? motion.before : frame).states[item.id];
    // Members fade into their group over the last part of the glide.
    const merged = Math.max(0, this.fold(item.members ? item.id : this.groupOf[item.id]) * 4 - 3);
    const alpha = (item.members ? merged : 1 - merged) * (this.spotlight?.has(item.id) === false ? 0.2 : 1);
    if (state === HIDDEN || !alpha) return {};
    const box = this.glided(item, this.groupOf[item.id]);
    ctx.globalAlpha = alpha;
    if (this.glowing.has(item.id)) {
      outline(ctx, box, look.height, "pill", Math.max(SIZES.glow, 2 / scale));
      ctx.fillStyle = look.palette.amber;
      ctx.fill();
    }
    const badge = scale > TINY && this.isShown(item) && frame.badges?.[item.id];
    const factor = look.closeUp.readable / (look.font * scale);
    if (this.named.has(item.id) && factor > 1 && factor <= look.closeUp.readable / look.closeUp.below) {
      const enlarged = () => {
        ctx.globalAlpha = alpha;
        ctx.transform(factor, 0, 0, factor, box.x * (1 - factor), box.y * (1 - factor));
        this.#drawItem(ctx, box, state, scale * factor);
        if (badge) drawBadge(ctx, box, badge, look);
      };
      return { drawExternalLabel: enlarged };
    }
    this.#drawItem(ctx, box, state, scale);
    return badge ? { drawExternalLabel: () => drawBadge(ctx, item, badge, look) } : {};
  }
}
