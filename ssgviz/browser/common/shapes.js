// Drawing one node, arc or badge on a 2D canvas, in layout units.

/** @import {Box, Look, Point, Style} from "../player/types.js" */

export const FONT = 'Arial, Helvetica, "Liberation Sans", sans-serif';
/** @type {Record<string, any>} `Sizes` in layout/theme.py, which `applyTheme` fills in. */
export const SIZES = {};
const STRIDE = 9;
export const SMALLEST_TEXT = 5; // in screen pixels: below it, labels are noise

/**
 * @param {CanvasRenderingContext2D} ctx
 * @param {Point & {width: number}} box
 * @param {number} height
 * @param {string} shape
 * @param {number} [margin]
 */
export function outline(ctx, box, height, shape, margin = 0) {
  const [w, h] = [box.width + 2 * margin, height + 2 * margin];
  const [left, top] = [box.x - w / 2, box.y - h / 2];
  ctx.beginPath();
  if (shape !== "hexagon") {
    ctx.roundRect(left, top, w, h, shape === "pill" ? h / 2 : SIZES.corner + margin);
    return;
  }
  const cut = h * SIZES.hexagon;
  ctx.moveTo(left, box.y);
  ctx.lineTo(left + cut, top);
  ctx.lineTo(left + w - cut, top);
  ctx.lineTo(left + w, box.y);
  ctx.lineTo(left + w - cut, top + h);
  ctx.lineTo(left + cut, top + h);
  ctx.closePath();
}

/**
 * @param {CanvasRenderingContext2D} ctx
 * @param {Box} box
 * @param {Style} style
 * @param {Look} look
 * @param {number} scale Screen pixels to a layout unit.
 */
export function drawNode(ctx, box, style, look, scale) {
  const { palette, height, font, padding } = look;
  const left = box.x - box.width / 2;
  if (height * scale < SIZES.plain) {
    // Too small for a border. Grey must stay paler than the blue of the set.
    const colour = style.fill === "page" || style.fill === "panel" ? style.border : style.fill;
    ctx.fillStyle = palette[colour === "muted" ? "arc" : colour];
    ctx.fillRect(left, box.y - height / 2, box.width, height);
    return;
  }
  ctx.strokeStyle = palette[style.border];
  if (style.ring) {
    outline(ctx, box, height, style.shape, SIZES.ring);
    ctx.lineWidth = SIZES.line;
    ctx.stroke();
  }
  outline(ctx, box, height, style.shape);
  ctx.fillStyle = palette[style.fill];
  ctx.fill();
  ctx.lineWidth = style.width;
  if (style.dashed) ctx.setLineDash(SIZES.dash);
  ctx.stroke();
  if (style.dashed) ctx.setLineDash([]);
  if (font * scale < SMALLEST_TEXT) return;

  const nameWidth = box.split - padding * (box.weight ? 1.5 : 2);
  ctx.fillStyle = palette[style.text];
  ctx.textAlign = "center";
  ctx.textBaseline = "middle";
  ctx.font = `bold ${font}px ${FONT}`;
  ctx.fillText(box.label, left + padding + nameWidth / 2, box.y + 1, nameWidth + padding / 2);
  if (style.struck) ctx.fillRect(left + padding - 3, box.y - SIZES.strike / 2, nameWidth + 6, SIZES.strike);
  if (!box.weight) return;
  const weightWidth = box.width - box.split - padding * 1.5;
  ctx.font = `${font}px ${FONT}`;
  ctx.fillText(
    box.weight,
    left + box.split + (padding + weightWidth) / 2,
    box.y + 1,
    weightWidth + padding / 2,
  );
  const alpha = ctx.globalAlpha;
  ctx.globalAlpha = alpha * 0.4;
  ctx.fillRect(left + box.split - 0.5, box.y - (height * SIZES.divider) / 2, 1, height * SIZES.divider);
  ctx.globalAlpha = alpha;
}

/**
 * @param {Point & {width: number}} box
 * @param {number} height
 * @param {Point} towards
 * @param {number} gap
 * @returns {Point} Where the line from a pill's centre to `towards` is `gap` outside the pill.
 */
function border(box, height, towards, gap) {
  const length = Math.hypot(towards.x - box.x, towards.y - box.y) || 1;
  const [dx, dy] = [(towards.x - box.x) / length, (towards.y - box.y) / length];
  const [radius, straight] = [height / 2 + gap, Math.max(0, (box.width - height) / 2)];
  const throughSide = radius / Math.abs(dy);
  const reach =
    throughSide * Math.abs(dx) <= straight
      ? throughSide
      : straight * Math.abs(dx) + Math.sqrt(Math.max(0, radius ** 2 - (straight * dy) ** 2));
  return { x: box.x + dx * reach, y: box.y + dy * reach };
}

/**
 * @param {Point & {width: number}} tail
 * @param {Point & {width: number}} head
 * @param {Point[]} via The control points.
 * @param {number} height
 * @returns {Point[]} The control points, between the two ends on the nodes' borders.
 */
export function route(tail, head, via, height) {
  return [
    border(tail, height, via[0] ?? head, 0),
    ...via,
    border(head, height, via.at(-1) ?? tail, SIZES.gap),
  ];
}

/**
 * @param {CanvasRenderingContext2D} ctx
 * @param {Point[]} points From `route`.
 * @param {{colour: string, width: number, directed: boolean, drawn?: number}} pen `drawn` is a share of the length.
 */
export function drawArc(ctx, points, { colour, width, directed, drawn = 1 }) {
  const [before, tip] = points.slice(-2);
  const angle = Math.atan2(tip.y - before.y, tip.x - before.x);
  const size = directed ? SIZES.arrow + width : 0;
  const [dx, dy] = [Math.cos(angle) * size, Math.sin(angle) * size];
  const end = { x: tip.x - dx * 0.8, y: tip.y - dy * 0.8 };
  ctx.beginPath();
  ctx.moveTo(points[0].x, points[0].y);
  if (points.length === 2) ctx.lineTo(end.x, end.y);
  for (let i = 1; i < points.length - 1; i++) {
    const [here, next] = [points[i], points[i + 1]];
    const stop = i === points.length - 2 ? end : { x: (here.x + next.x) / 2, y: (here.y + next.y) / 2 };
    ctx.quadraticCurveTo(here.x, here.y, stop.x, stop.y);
  }
  if (drawn < 1) {
    const length = points
      .slice(1)
      .reduce((sum, p, i) => sum + Math.hypot(p.x - points[i].x, p.y - points[i].y), 0);
    ctx.setLineDash([length * drawn, length]);
  }
  ctx.strokeStyle = ctx.fillStyle = colour;
  ctx.lineWidth = width;
  ctx.stroke();
  if (drawn < 1) return ctx.setLineDash([]);
  if (!directed) return;
  ctx.beginPath();
  ctx.moveTo(tip.x, tip.y);
  ctx.lineTo(tip.x - dx - dy * SIZES.barb, tip.y - dy + dx * SIZES.barb);
  ctx.lineTo(tip.x - dx + dy * SIZES.barb, tip.y - dy - dx * SIZES.barb);
  ctx.fill();
}

/**
 * @param {Point[]} points From `route`.
 * @returns {Point[]} Points a short stride apart on the curve that `drawArc` draws.
 */
export function along(points) {
  /** @type {(a: Point, b: Point) => Point} */
  const middle = (a, b) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
  const controls = points.length > 2 ? points.slice(1, -1) : [middle(points[0], points[1])];
  const found = [];
  let a = points[0];
  controls.forEach((b, i) => {
    const c = controls[i + 1] ? middle(b, controls[i + 1]) : points.at(-1);
    const steps = Math.min(
      400,
      Math.ceil((Math.hypot(b.x - a.x, b.y - a.y) + Math.hypot(c.x - b.x, c.y - b.y)) / STRIDE) || 1,
    );
    for (let step = 0; step <= steps; step++) {
      const [t, s] = [step / steps, 1 - step / steps];
      found.push({
        x: s * s * a.x + 2 * s * t * b.x + t * t * c.x,
        y: s * s * a.y + 2 * s * t * b.y + t * t * c.y,
      });
    }
    a = c;
  });
  return found;
}

/**
 * @template T
 * @param {Iterable<[T, Point[]]>} routes
 * @param {Point} point
 * @param {number} reach
 * @returns {T | undefined} The key of the nearest route within reach.
 */
export function routeAt(routes, { x, y }, reach) {
  let [found, nearest] = [/** @type {T | undefined} */ (undefined), reach + 3];
  for (const [key, points] of routes) {
    const { left, right, top, bottom } = bounds(points, 0);
    if (x < left - reach || x > right + reach || y < top - reach || y > bottom + reach) continue;
    for (const point of along(points)) {
      const distance = Math.hypot(point.x - x, point.y - y);
      if (distance < nearest) [found, nearest] = [key, distance];
    }
  }
  return found;
}

/**
 * A pie on a node's top left corner, which is full if the node takes the whole budget.
 * @param {CanvasRenderingContext2D} ctx
 * @param {Box} box
 * @param {number} share
 * @param {Look} look
 */
export function drawGauge(ctx, box, share, { palette, height }) {
  const [x, y, noon] = [box.x - box.width / 2 + SIZES.offset, box.y - height / 2, -Math.PI / 2];
  ctx.beginPath();
  ctx.arc(x, y, SIZES.gauge, 0, 2 * Math.PI);
  Object.assign(ctx, { fillStyle: palette.page, strokeStyle: palette.muted, lineWidth: 1 });
  ctx.fill();
  ctx.stroke();
  ctx.beginPath();
  ctx.moveTo(x, y);
  ctx.arc(x, y, SIZES.gauge, noon, noon + 2 * Math.PI * Math.min(1, share));
  ctx.fillStyle = palette[share > 1 ? "red" : "text"];
  ctx.fill();
}

/**
 * A tag on a node's top right corner.
 * @param {CanvasRenderingContext2D} ctx
 * @param {Box} box
 * @param {string} text
 * @param {Look} look
 */
export function drawBadge(ctx, box, text, { palette, height }) {
  ctx.font = `bold ${SIZES.small}px ${FONT}`;
  const tag = {
    x: box.x + box.width / 2 - SIZES.offset,
    y: box.y - height / 2 - SIZES.offset,
    width: ctx.measureText(text).width + SIZES.badge / 2,
  };
  tag.x -= Math.max(0, tag.width / 2 - SIZES.badge); // a long one grows to the left, within the margin
  outline(ctx, tag, SIZES.badge, "pill");
  ctx.fillStyle = palette.amber;
  ctx.fill();
  ctx.fillStyle = palette.onAmber;
  ctx.textAlign = "center";
  ctx.textBaseline = "middle";
  ctx.fillText(text, tag.x, tag.y + 1);
}

/**
 * @param {(Point & {width?: number})[]} boxes Points count as boxes with no width.
 * @param {number} height
 * @returns {{left: number, right: number, top: number, bottom: number}}
 */
export function bounds(boxes, height) {
  const all = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (const { x, y, width = 0 } of boxes.length ? boxes : [{ x: 0, y: 0 }]) {
    all.left = Math.min(all.left, x - width / 2);
    all.right = Math.max(all.right, x + width / 2);
    all.top = Math.min(all.top, y - (width && height / 2));
    all.bottom = Math.max(all.bottom, y + (width && height / 2));
  }
  return all;
}
