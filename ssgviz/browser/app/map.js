// The map of problems and reductions. Its other half is session/views/reductions/problem_map.py.

import { applyTheme, element } from "../common/dom.js";

/** @typedef {{name: string, title: string, column: number, row: number}} MapProblem */
/** @typedef {{name: string, from: string, to: string, note: string}} MapReduction */

const BOX = { width: 116, height: 40 };
const PITCH = { x: 194, y: 66 };
const FAN = 21; // between arrows with the same ends
const MARGIN = 16;
const MAP_HINT = "Click an arrow for one reduction, or two problems for the chain between them.";

/** @type {(tag: string, attributes?: Record<string, any>, ...children: (Node | string)[]) => SVGElement} */
function svgElement(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

/** @type {(problem: MapProblem) => {x: number, y: number}} */
const centreOf = ({ column, row }) => ({
  x: 2 + BOX.width / 2 + column * PITCH.x,
  y: MARGIN + BOX.height / 2 + row * PITCH.y,
});

/** @type {(problem: MapProblem) => SVGElement[]} A long title takes two lines. */
function problemShapes(problem) {
  const { x, y } = centreOf(problem);
  const cut = problem.title.length > 16 ? problem.title.lastIndexOf(" ", 16) : -1;
  const lines = cut > 0 ? [problem.title.slice(0, cut), problem.title.slice(cut + 1)] : [problem.title];
  const short = (line) => (line.length > 17 ? `${line.slice(0, 16)}…` : line);
  return [
    svgElement("rect", { x: x - BOX.width / 2, y: y - BOX.height / 2, rx: 8, ...BOX }),
    ...lines.map((line, i) =>
      svgElement("text", { x, y: y + 15 * (i - (lines.length - 1) / 2) }, short(line)),
    ),
  ];
}

/**
 * An arrow leaves and enters its boxes level. One that does not lead to the right goes round underneath.
 * @param {MapProblem} from
 * @param {MapProblem} to
 * @param {number} offset From the middle, among arrows with the same ends.
 * @param {string} note
 * @returns {SVGElement[]}
 */
function arrowShapes(from, to, offset, note) {
  const [a, b] = [centreOf(from), centreOf(to)];
  const [x0, x1] = [a.x + BOX.width / 2, b.x - BOX.width / 2 - 2];
  const [y0, y1] = [a.y + 0.7 * offset, b.y + 0.7 * offset + 12 * Math.sign(from.row - to.row)];
  const direct = to.column === from.column + 1;
  const lane = direct ? (y0 + y1) / 2 + 0.3 * offset : b.y + (PITCH.y / 2) * (from.row < to.row ? -1 : 1);
  const start = y0 + (direct ? 16 * Math.sign(to.row - from.row) : 0);
  const d = direct
    ? `M${x0} ${start}C${x0 + 30} ${from.row === to.row ? lane : y1} ${x1 - 30} ${from.row === to.row ? lane : y1} ${x1} ${y1}`
    : `M${x0} ${y0 + 14}h8V${lane}H${x1 - 14}V${b.y + 14}H${x1}`;
  const tip = direct ? y1 : b.y + 14;
  const sloped = direct && from.row !== to.row;
  const steep = sloped && Math.abs(from.row - to.row) > 1;
  const label = { x: (x0 + x1) / 2 + (steep ? 8 : -2), y: steep ? lane + 20 : sloped ? y1 + 12 : lane - 8 };
  return [
    svgElement("path", { d, class: "ssg-map-reach" }),
    svgElement("path", { d }),
    svgElement("path", { d: `M${x1 + 1} ${tip}l-8 -4v8z`, class: "ssg-map-tip" }),
    svgElement("text", label, note),
  ];
}

/**
 * @param {HTMLElement} parent
 * @param {import("./widgets.js").Shell} shell
 * @returns {import("./widgets.js").Mounted}
 */
export function mapWidget(parent, { link, key }) {
  const root = parent.appendChild(element("div.ssg.ssg-map"));
  let drawn = "";

  /** @type {(data: {problems: MapProblem[], reductions: MapReduction[], routes: any, chain: string[]}) => void} */
  function draw({ problems, reductions, routes, chain }) {
    const byName = new Map(problems.map((problem) => [problem.name, problem]));
    const hint = element("p", { "aria-live": "polite" });
    const [boxes, arrows] = [new Map(), new Map()];
    let start = "";

    /** @type {(names: string[]) => void} Lights a chain, and dims the problems that cannot be clicked now. */
    function light(names) {
      const lit = reductions.filter(({ name }) => names.includes(name));
      for (const [name, arrow] of arrows) arrow.classList.toggle("ssg-lit", names.includes(name));
      for (const [name, box] of boxes) {
        box.classList.toggle(
          "ssg-lit",
          name === start || lit.some(({ from, to }) => [from, to].includes(name)),
        );
        box.classList.toggle("ssg-dim", Boolean(start) && name !== start && !routes[start][name]);
      }
      hint.textContent = start ? `From ${byName.get(start).title} to which problem?` : MAP_HINT;
    }
    const rest = () => light(start ? [] : chain);

    /** @type {(label: string, shapes: SVGElement[], names: () => string[] | undefined, other?: () => void) => SVGElement} */
    function clickable(label, shapes, names, other = () => {}) {
      const group = svgElement("g", { role: "button", tabindex: 0, "aria-label": label }, ...shapes);
      const act = () => (names() ? link.send(key, { chain: names() }) : other());
      group.addEventListener("click", act);
      group.addEventListener("keydown", (event) => ["Enter", " "].includes(event.key) && act());
      for (const kind of ["pointerenter", "focus"])
        group.addEventListener(kind, () => names() && light(names()));
      for (const kind of ["pointerleave", "blur"]) group.addEventListener(kind, rest);
      return group;
    }

    for (const { name, from, to, note } of reductions) {
      const twins = reductions.filter((other) => other.from === from && other.to === to);
      const offset = FAN * (twins.findIndex((twin) => twin.name === name) - (twins.length - 1) / 2);
      const ends = [byName.get(from), byName.get(to)];
      const label = [ends.map(({ title }) => title).join(" to "), note].filter(Boolean).join(", ");
      arrows.set(
        name,
        clickable(label, arrowShapes(...ends, offset, note), () => [name]),
      );
    }
    for (const problem of problems) {
      const { name, title } = problem;
      const begin = () => {
        start = name !== start && routes[name] ? name : "";
        rest();
        if (!routes[name])
          hint.textContent = `No reduction starts from ${title}. Click the source problem first.`;
      };
      boxes.set(
        name,
        clickable(title, problemShapes(problem), () => routes[start]?.[name], begin),
      );
    }
    const corners = problems.map(centreOf);
    const width = Math.max(...corners.map(({ x }) => x)) + BOX.width / 2 + 12;
    const height = Math.max(...corners.map(({ y }) => y)) + BOX.height / 2 + MARGIN;
    root.replaceChildren(
      hint,
      svgElement("svg", { viewBox: `0 0 ${width} ${height}` }, ...boxes.values(), ...arrows.values()),
    );
    rest();
  }

  /** @type {(data: any, dark: boolean) => void} */
  function update(data, dark) {
    applyTheme(root, data.theme, dark);
    if (drawn !== JSON.stringify(data)) draw(data);
    drawn = JSON.stringify(data);
  }
  return { root, update, destroy: () => root.remove() };
}
