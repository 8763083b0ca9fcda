// Keeping nodes apart, and arcs clear of the nodes that they pass.

import { along, route } from "../common/shapes.js";
import { arcKey } from "./drawing.js";

/** @import {Box, Point} from "../player/types.js" */
/** @import {Drawing} from "./drawing.js" */
/** @typedef {{left: number, right: number, top: number, bottom: number}} Area */

const CELL = 64;
const CLEARANCE = 4; // the player moves nodes that overlap, so here they never do
const MOST_PROBES = 150_000; // per redraw, to keep dragging smooth; after that, arcs go straight
const BOWS = [18, 32, 52, 76, 110, 160, 230];

/** @type {(x: number, y: number) => number} */
const cellAt = (x, y) => Math.floor(x / CELL) * 65536 + Math.floor(y / CELL);

class Obstacles {
  /**
   * @param {Iterable<Box>} boxes
   * @param {number} height
   */
  constructor(boxes, height) {
    this.height = height;
    this.probes = 0;
    /** @type {Map<number, Box[]>} */
    this.cells = new Map();
    for (const box of boxes) this.add(box);
  }

  /** @param {Box} box */
  add(box) {
    for (const cell of this.#covered(box, CLEARANCE))
      this.cells.set(cell, [...(this.cells.get(cell) ?? []), box]);
  }

  /**
   * @param {Box} box
   * @param {number} gap
   * @returns {boolean}
   */
  isFree(box, gap) {
    /** @type {(other: Box) => boolean} */
    const near = ({ x, y, width }) =>
      Math.abs(x - box.x) < (width + box.width) / 2 + gap && Math.abs(y - box.y) < this.height + gap;
    return !this.#covered(box, gap).some((cell) => this.cells.get(cell)?.some(near));
  }

  /**
   * @param {Box} box
   * @param {number} gap
   * @returns {Box} At about the nearest free place.
   */
  movedClear(box, gap) {
    let spot = box;
    for (let turn = 0, radius = 0; !this.isFree(spot, gap); turn++) {
      if (turn % 16 === 0) radius += 3 + radius / 8;
      const angle = (turn * Math.PI) / 8;
      spot = {
        ...box,
        x: Math.round(box.x + radius * Math.cos(angle)),
        y: Math.round(box.y + radius * Math.sin(angle)),
      };
    }
    return spot;
  }

  /**
   * @param {Box} tail
   * @param {Box} head
   * @param {Point[]} via
   * @returns {number} How many other nodes the arc touches.
   */
  touched(tail, head, via) {
    const found = new Set();
    const points = along(route(tail, head, via, this.height));
    this.probes += points.length;
    for (const { x, y } of points) {
      for (const box of this.cells.get(cellAt(x, y)) ?? []) {
        if (box !== tail && box !== head && outside(box, this.height, { x, y }) < CLEARANCE) found.add(box);
      }
    }
    return found.size;
  }

  /** @type {(box: Box, margin: number) => number[]} */
  #covered({ x, y, width }, margin) {
    const [across, down, cells] = [width / 2 + margin, this.height / 2 + margin, []];
    for (let column = Math.floor((x - across) / CELL); column * CELL <= x + across; column++) {
      for (let row = Math.floor((y - down) / CELL); row * CELL <= y + down; row++)
        cells.push(cellAt(column * CELL, row * CELL));
    }
    return cells;
  }
}

/**
 * @param {Box} box
 * @param {number} height
 * @param {Point} point
 * @returns {number} How far the point is outside the node's border; negative within it.
 */
export function outside(box, height, { x, y }) {
  const across = Math.max(0, Math.abs(x - box.x) - (box.width - height) / 2);
  return Math.sqrt(across * across + (y - box.y) ** 2) - height / 2;
}

/** @type {(tail: Point, head: Point) => string} */
export const endsKey = (tail, head) => `${tail.x},${tail.y},${head.x},${head.y}`;

/**
 * @param {Map<string, Box>} boxes
 * @param {Drawing["arcs"]} arcs
 * @param {Map<string, Point[]>} laidOut The layout's own bends by `endsKey`, which stay while they are clear.
 * @param {number} height
 * @returns {Map<string, Point[]>} Each arc's route.
 */
export function routes(boxes, arcs, laidOut, height) {
  const obstacles = new Obstacles(boxes.values(), height);
  const ways = [...arcs].map(([key, [from, to]]) => {
    const [tail, head, paired] = [boxes.get(from), boxes.get(to), arcs.has(arcKey(to, from))];
    const [start, end] = route(tail, head, [], height);
    const length = Math.hypot(end.x - start.x, end.y - start.y) || 1;
    /** @type {(share: number, bow: number) => Point} To the arc's own left, so that a pair bends apart. */
    const aside = (share, bow) => ({
      x: start.x + (end.x - start.x) * share + ((end.y - start.y) * bow) / length,
      y: start.y + (end.y - start.y) * share - ((end.x - start.x) * bow) / length,
    });
    const via = laidOut.get(endsKey(tail, head) + paired) ?? (paired ? [aside(0.5, 16 + length / 20)] : []);
    return { key, tail, head, paired, length, aside, via };
  });
  for (const way of ways.toSorted((a, b) => a.length - b.length)) {
    if (obstacles.probes > MOST_PROBES) break;
    const { tail, head, paired, aside } = way;
    let touched = obstacles.touched(tail, head, way.via);
    if (!touched || touched > 6) continue;
    for (const bow of BOWS.flatMap((size) => (paired ? [size] : [size, -size]))) {
      for (const via of [[aside(0.5, bow)], [aside(0.15, bow * 0.75), aside(0.85, bow * 0.75)]]) {
        const left = touched && obstacles.touched(tail, head, via);
        if (left < touched) [way.via, touched] = [via, left];
      }
    }
  }
  return new Map(ways.map(({ key, tail, head, via }) => [key, route(tail, head, via, height)]));
}

/**
 * @param {Drawing} drawing
 * @param {Map<string, Box>} boxes Its nodes; those with no place yet have no x.
 * @param {Map<string, Box>} before Nodes that are as they were here stay where they are.
 * @param {Area} view
 * @param {number} height
 * @returns {Drawing} With a place for each node, and none on top of another.
 */
export function withAllPlaced(drawing, boxes, before, view, height) {
  /** @type {(entry: [string, Box]) => boolean} */
  const stays = ([id, { x, y, width }]) =>
    before.has(id) && before.get(id).x === x && before.get(id).y === y && before.get(id).width >= width;
  const obstacles = new Obstacles(
    [...boxes].filter(stays).map(([, box]) => box),
    height,
  );
  // The places of nodes that have gone are worth keeping only while they are few.
  const places = new Map(
    [...drawing.places].filter(([id]) => boxes.has(id) || drawing.places.size < boxes.size + 100),
  );
  const columns = Math.max(1, Math.floor((view.right - view.left - 40) / 125));
  let slot = 0;
  for (const [id, box] of [...boxes].filter((entry) => !stays(entry))) {
    let spot = box.x === undefined ? null : obstacles.movedClear(box, CLEARANCE);
    while (!spot) {
      const [column, row] = [slot % columns, Math.floor(slot++ / columns)];
      const wish = {
        ...box,
        x: Math.round(view.left + 85 + 125 * column),
        y: Math.round(view.top + 45 + 80 * row),
      };
      if (obstacles.isFree(wish, 20)) spot = wish;
    }
    obstacles.add(spot);
    places.set(id, { x: spot.x, y: spot.y });
  }
  return { ...drawing, places };
}
