// A labelled outline round some nodes, such as a gadget. export/figure/proof.py draws the same.

import { FONT, bounds } from "../common/shapes.js";

const MARGIN = 12;
const LABEL = 14;

/**
 * @param {{left: number, right: number, top: number, bottom: number}} area That some nodes cover.
 * @returns {typeof area} With room for their outlines and labels.
 */
export function withOutlines({ left, right, top, bottom }) {
  return {
    left: left - MARGIN,
    right: right + MARGIN,
    top: top - MARGIN,
    bottom: bottom + MARGIN + LABEL / 2,
  };
}

/**
 * @param {CanvasRenderingContext2D} ctx
 * @param {import("./types.js").Heading[] | undefined} outlines
 * @param {import("./types.js").Item[]} items
 * @param {import("./types.js").Look} look
 * @param {number} scale
 */
export function drawOutlines(ctx, outlines, items, look, scale) {
  ctx.save();
  for (const { text, items: inside } of outlines ?? []) {
    const boxes = inside.map((item) => items[item]);
    const { left, right, top, bottom } = bounds(boxes, look.height);
    ctx.beginPath();
    ctx.roundRect(left - MARGIN, top - MARGIN, right - left + 2 * MARGIN, bottom - top + 2 * MARGIN, MARGIN);
    ctx.setLineDash([5, 3]);
    ctx.lineWidth = Math.max(1.5, 1 / scale);
    ctx.strokeStyle = look.palette.darkAmber;
    ctx.stroke();
    if (!text) continue;
    const size = Math.max(LABEL, 12 / scale);
    ctx.font = `bold ${size}px ${FONT}`;
    ctx.textAlign = "center";
    ctx.textBaseline = "middle";
    const [x, y, width] = [
      (left + right) / 2,
      bottom + MARGIN + size * 0.15,
      ctx.measureText(text).width + 8,
    ];
    ctx.fillStyle = look.palette.page;
    ctx.fillRect(x - width / 2, y - size / 2, width, size);
    ctx.fillStyle = look.palette.darkAmber;
    ctx.fillText(text, x, y);
  }
  ctx.restore();
}
