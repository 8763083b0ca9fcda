// What the mouse or a finger does to a canvas's nodes, as vis-network reports it.

import { element } from "../common/dom.js";

/** @import {PictureCanvas} from "./canvas.js" */
/** @import {Arc, Item, Point} from "./types.js" */

const WAIT_MILLISECONDS = 260; // before a click is acted on
const DOUBLE_CLICK_MILLISECONDS = 450;
const DOUBLE_CLICK_PIXELS = 24;

export class Pointer {
  /**
   * @param {PictureCanvas} canvas
   * @param {(item?: Item) => void} click Hears of a click once it is unlikely to become a double click.
   * @param {(item: Item | undefined, at: Point) => void} doubleClick `at` is in layout units.
   */
  constructor(canvas, click, doubleClick) {
    this.canvas = canvas;
    this.tooltip = canvas.surface.appendChild(element("div.ssg-tooltip", { hidden: "" }));
    this.onClick = click;
    this.onDoubleClick = doubleClick;
    /** @type {(item?: Item) => void} */
    this.onPoint = () => {};
    /** @type {{item?: Item, at: Point, time: number, timer: number} | null} It may become a double click. */
    this.last = null;
    const { surface, viewport } = canvas;
    const { network } = viewport;
    /** @type {(event: {pointer: {DOM: Point}}) => Item | undefined} */
    const itemAt = ({ pointer }) => canvas.items[network.getNodeAt(pointer.DOM)];
    network.on("click", (event) => this.click(itemAt(event), event.pointer.DOM));
    // A slow click is a hold to vis-network. A finger has no hover, so its hold shows the tooltip.
    let held = false;
    network.on("hold", (event) =>
      event.event.pointerType === "touch" ? this.point(itemAt(event)) : (held = true),
    );
    network.on("release", (event) => {
      if (held) click(itemAt(event));
      held = false;
    });
    network.on("dragStart", () => {
      held = false;
      this.point();
    });
    network.on("hoverNode", ({ node, event }) => event.buttons || this.point(canvas.items[node]));
    network.on("blurNode", () => this.point());
    surface.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || this.point());
    surface.addEventListener("pointermove", (/** @type {PointerEvent} */ event) => {
      if (canvas.pointed === null && !event.buttons)
        this.point(undefined, canvas.arcs.edgeAt(viewport.pointAt(event)));
    });
    const onPress = (/** @type {PointerEvent} */ { pointerType }) => {
      if (pointerType === "touch") this.point();
      // vis-network keeps the click from moving the focus, which would leave the keys with a sidebar field.
      surface.closest(".ssg-player")?.focus({ preventScroll: true });
    };
    surface.addEventListener("pointerdown", onPress, true);
  }

  /** @type {(item: Item | undefined, at: Point) => void} `at` is in pixels from the canvas's corner. */
  click(item, at) {
    const { last, canvas } = this;
    const near = last && Math.hypot(at.x - last.at.x, at.y - last.at.y) < DOUBLE_CLICK_PIXELS;
    const twice = near && last.item?.id === item?.id && Date.now() - last.time < DOUBLE_CLICK_MILLISECONDS;
    this.#endWait(!twice);
    this.last = null;
    if (twice) return this.onDoubleClick(item, canvas.viewport.network.DOMtoCanvas(at));
    this.last = {
      item,
      at,
      time: Date.now(),
      timer: setTimeout(() => this.#endWait(true), WAIT_MILLISECONDS),
    };
    canvas.surface.setAttribute("aria-busy", "true");
  }

  /** @param {boolean} heard */
  #endWait(heard) {
    const { last } = this;
    if (!last?.timer) return;
    clearTimeout(last.timer);
    last.timer = 0;
    this.canvas.surface.setAttribute("aria-busy", "false");
    if (heard) this.onClick(last.item);
  }

  /**
   * Lights what belongs to an item or an edge, or nothing.
   * @param {Item} [item]
   * @param {Arc} [edge]
   */
  point(item, edge) {
    const { canvas, tooltip } = this;
    const { surface, viewport } = canvas;
    // Only where the node itself cannot say it all.
    const plain = item && [item.label, `${item.label}: ${item.weight}`].includes(item.title);
    tooltip.hidden = !item || (plain && viewport.scale > 0.7);
    surface.style.cursor = item ? "pointer" : "";
    if (canvas.pointed === (item?.id ?? null) && canvas.pointedEdge === edge) return;
    this.onPoint(item);
    canvas.pointedEdge = edge;
    canvas.pointed = item?.id ?? null;
    viewport.redraw();
    if (!item) return;
    const { x, y } = viewport.toScreen({ x: item.x, y: item.y + canvas.look.height / 2 });
    tooltip.textContent = item.title;
    tooltip.style.left = `${Math.max(0, Math.min(x - tooltip.offsetWidth / 2, surface.clientWidth - tooltip.offsetWidth))}px`;
    tooltip.style.top = `${Math.min(y + 8, surface.clientHeight - tooltip.offsetHeight)}px`;
  }
}
