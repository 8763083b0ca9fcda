// The camera: a vis-network that pans and zooms, and asks us to draw.

/** @import {Point} from "../player/types.js" */

const MARGIN = 16; // in layout units, so that rings and badges stay inside

export class Viewport {
  /**
   * @param {HTMLElement} container
   * @param {object} options vis-network's, from pyvis.
   * @param {(ctx: CanvasRenderingContext2D, scale: number) => void} draw
   */
  constructor(container, options, draw) {
    this.container = container;
    this.network = new vis.Network(container, {}, { ...options, autoResize: false });
    this.network.on("afterDrawing", (/** @type {CanvasRenderingContext2D} */ ctx) => draw(ctx, this.scale));
    container.querySelector(".vis-network")?.removeAttribute("tabindex");
    /** @type {{left: number, right: number, top: number, bottom: number} | null} In view until the user moves. */
    this.framed = null;
    const moved = () => {
      this.framed = null;
      container.classList.add("ssg-moved");
    };
    this.network.on("zoom", moved);
    this.network.on("dragging", ({ nodes }) => nodes.length || moved());
    this.size = "";
    /** @type {number | undefined} The largest scale to which an area is fitted. */
    this.closest = undefined;
    this.observer = new ResizeObserver(() => this.resize() && this.redraw());
    this.observer.observe(container);
  }

  /** @returns {number} */
  get scale() {
    return this.network.getScale();
  }

  /** @returns {{position: Point, scale: number}} */
  get camera() {
    return { position: this.network.getViewPosition(), scale: this.scale };
  }

  /**
   * @param {{left: number, right: number, top: number, bottom: number}} area Stays in view through resizes.
   * @param {number} [milliseconds] That the camera takes to get there.
   */
  frame(area, milliseconds = 0) {
    this.framed = area;
    this.container.classList.remove("ssg-moved");
    const { clientWidth: width, clientHeight: height } = this.container;
    if (!width || !height) return;
    this.network.moveTo({
      position: { x: (area.left + area.right) / 2, y: (area.top + area.bottom) / 2 },
      scale: this.scaleFor(area, width, height),
      animation: { duration: milliseconds },
    });
  }

  /**
   * @param {{left: number, right: number, top: number, bottom: number}} area
   * @param {number} width
   * @param {number} height
   * @returns {number} The scale at which the area fills so many pixels.
   */
  scaleFor(area, width, height) {
    return Math.min(
      this.closest ?? Math.max(1.2, height / 270),
      width / (area.right - area.left + 2 * MARGIN),
      height / (area.bottom - area.top + 2 * MARGIN),
    );
  }

  /**
   * @param {{clientX: number, clientY: number}} event
   * @returns {Point} In layout units.
   */
  pointAt(event) {
    const { left, top } = this.container.getBoundingClientRect();
    return this.network.DOMtoCanvas({ x: event.clientX - left, y: event.clientY - top });
  }

  /**
   * @param {Point} point
   * @returns {Point} In pixels from the container's corner.
   */
  toScreen(point) {
    return this.network.canvasToDOM(point);
  }

  redraw() {
    this.network.redraw();
  }

  /** @param {() => void} change The caller draws after it, so vis-network 9.1.2 need not do so again. */
  withoutRedraw(change) {
    const { emitter } = this.network.body;
    emitter.emit("_blockRedraw");
    change();
    emitter.emit("_allowRedraw");
  }

  destroy() {
    this.observer.disconnect();
    this.network.destroy();
  }

  /** @returns {boolean} Whether the container's size has changed, which the camera then follows. Draw if so. */
  resize() {
    const { clientWidth: width, clientHeight: height } = this.container;
    if (!width || !height || this.size === `${width} ${height}`) return false;
    this.size = `${width} ${height}`;
    const { camera } = this;
    this.withoutRedraw(() => {
      this.network.setSize("100%", "100%");
      if (this.framed) this.frame(this.framed);
      else this.network.moveTo(camera);
    });
    return true;
  }
}
