// Lays a few boxes out in rows, to fit a pane.

/** @import {Box, Theme} from "../browser/player/types.js" */

/** @type {(numbers: number[]) => number} */
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/**
 * Text shrinks first, then the last boxes go.
 * @template {Box} T
 * @param {T[]} boxes
 * @param {number[][]} links
 * @param {number} named So many of the first boxes always stay.
 * @param {{width: number, height: number}} pane In pixels.
 * @param {Theme} theme
 * @returns {{boxes: T[], rows: number[][]}} The first boxes in their places, and the rows.
 */
export function fitted(boxes, links, named, pane, { closeUp, height }) {
  const { scales, margin, drops, gaps } = closeUp;
  const fewest = inRows(boxes, links, pane.width / scales.at(-1) - 2 * margin, gaps).rows.length;
  const tries = scales.map((scale) => [boxes.length, scale, true]);
  for (let count = boxes.length - 1; count >= Math.max(named, 1); count--)
    tries.push([count, scales.at(-1), true]);
  // At last, the named nodes fill the rows whichever way their arcs point.
  tries.push([Math.max(named, 1), scales.at(-1), false]);
  let [found, drop] = [undefined, 0];
  for (const [count, scale, layered] of tries) {
    const [across, down] = [pane.width / scale - 2 * margin, pane.height / scale - 2 * margin];
    const own = links.filter((link) => layered && Math.max(...link) < count);
    found = inRows(boxes.slice(0, count), own, across, gaps);
    drop = Math.min(drops[1], (down - height) / Math.max(1, found.rows.length - 1));
    // Larger text is not worth arcs round wrapped rows.
    const tangled = own.length && scale > scales.at(-1) && found.rows.length > fewest;
    if (drop >= drops[0] && found.boxes.every(({ width }) => width <= across) && !tangled) break;
  }
  for (const box of found.boxes) box.y *= Math.max(drop, drops[0]);
  return found;
}

/**
 * Puts each box below those that point at it, and wraps wide rows. A box's y is its row's number.
 * @type {(boxes: Box[], links: number[][], across: number, gaps: number[]) => {boxes: Box[], rows: number[][]}}
 */
function inRows(boxes, links, across, gaps) {
  const all = [...boxes.keys()];
  const above = all.map(() => /** @type {number[]} */ ([]));
  for (const [tail, head] of links) above[head].push(tail);
  const [depths, placed, rows] = [[], [], []];
  /** @type {(v: number) => number} */
  const depth = (v) => {
    if (depths[v] === undefined) {
      depths[v] = -1; // ends the search round a cycle
      depths[v] = 1 + Math.max(-1, ...above[v].map(depth));
    }
    return depths[v];
  };
  /** @type {(v: number) => number} */
  const pull = (v) => {
    const xs = above[v].filter((u) => placed[u]).map((u) => placed[u].x);
    return xs.length ? sum(xs) / xs.length : boxes[v].x;
  };
  // Nodes with no arc come last, out of the arcs' way.
  const [last, linked] = [1 + Math.max(...all.map(depth)), new Set(links.flat())];
  for (const v of all) if (!linked.has(v)) depths[v] = last;
  for (let level = 0; level <= last; level++) {
    const first = rows.length;
    let used = across;
    for (const v of all.filter((v) => depths[v] === level).sort((u, v) => pull(u) - pull(v))) {
      used += gaps[0] + boxes[v].width;
      if (used > across) {
        rows.push([]);
        used = boxes[v].width;
      }
      rows.at(-1).push(v);
    }
    rows.slice(first).forEach((row, r) => {
      const filled = sum(row.map((v) => boxes[v].width));
      const gap = Math.min(gaps[1], (across - filled) / Math.max(1, row.length - 1));
      const span = filled + gap * (row.length - 1);
      const wanted = level && level < last ? sum(row.map(pull)) / row.length : 0;
      let left = Math.max(-across / 2, Math.min(wanted - span / 2, across / 2 - span));
      for (const v of row) {
        placed[v] = { ...boxes[v], x: left + boxes[v].width / 2, y: first + r };
        left += boxes[v].width + gap;
      }
    });
  }
  return { boxes: placed, rows };
}

/**
 * @param {number[]} link
 * @param {{boxes: Box[], rows: number[][]}} layout From `fitted`.
 * @param {Theme} theme
 * @returns {number[][]} The control points that take an arc through the gaps of the rows between its ends.
 */
export function bends(link, { boxes, rows }, { closeUp: { lane }, height }) {
  const [tail, head] = link.map((v) => boxes[v]);
  const [start, end] = link.map((v) => rows.findIndex((row) => row.includes(v)));
  if (start === end) return [tail, head].map(({ x, y }) => [x, y - height]);
  const way = Math.sign(end - start);
  const points = [];
  let blocked = false;
  for (let r = start + way; r !== end; r += way) {
    const row = rows[r].map((v) => boxes[v]);
    const slope = (head.x - tail.x) / (head.y - tail.y);
    const reach = (Math.abs(slope) * height) / 2 + 4;
    let x = tail.x + slope * (row[0].y - tail.y);
    const lanes = [
      row[0].x - row[0].width / 2 - lane,
      ...row.slice(1).map((b, i) => (row[i].x + row[i].width / 2 + b.x - b.width / 2) / 2),
      row.at(-1).x + row.at(-1).width / 2 + lane,
    ];
    if (row.some((box) => Math.abs(x - box.x) < box.width / 2 + reach)) {
      blocked = true;
      [x] = lanes.sort((a, b) => Math.abs(a - x) - Math.abs(b - x));
    }
    points.push([x, row[0].y - way * (height / 2 + 10)], [x, row[0].y + way * (height / 2 + 10)]);
  }
  return blocked ? points : [];
}
