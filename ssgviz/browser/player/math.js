// Typesets the formulas of story/maths/notation.py as MathML, which browsers lay out themselves.

/** @typedef {[kind: string, text: string, parts: Formula[]]} Formula */

const MATHML = "http://www.w3.org/1998/Math/MathML";
const RELATIONS = "=≠<≤>≥";
const UNSPACED = "()[]{}|⌊⌋⌈⌉′/·";

/**
 * @param {Formula} formula
 * @param {boolean} [besideTable] Then a bracket grows to the height of the table.
 * @returns {Element}
 */
function node([kind, text, parts], besideTable = false) {
  if (kind === "msup" && parts[0][0] === "msub") return node(["msubsup", "", [...parts[0][2], parts[1]]]);
  const made = document.createElementNS(MATHML, kind);
  // Italic letters and stretched brackets would need a mathematical font, which not every machine has.
  if (kind === "mi") made.setAttribute("mathvariant", "normal");
  if (kind === "mo" && !besideTable) made.setAttribute("stretchy", "false");
  // Names such as log, and letters with a style of their own such as ℝ, stay upright.
  if (kind === "mi" && (text.length > 1 || text !== text.normalize("NFKC")))
    made.classList.add("ssg-upright-name");
  if (kind === "mover") made.setAttribute("accent", String(parts[1][0] === "mo"));
  if (kind === "mo" && UNSPACED.includes(text))
    for (const side of ["lspace", "rspace"]) made.setAttribute(side, text === "·" ? "0.12em" : "0");
  made.append(kind === "mtext" ? text.replaceAll(" ", "\u00a0") : text, ...nodes(parts));
  return made;
}

/** @type {(parts: Formula[]) => Element[]} */
const nodes = (parts) =>
  parts.map((part, i) => node(part, [parts[i - 1]?.[0], parts[i + 1]?.[0]].includes("mtable")));

/**
 * @param {Formula} formula A row.
 * @returns {Element[]} Its pieces, between which a line may break: after a comma or a relation.
 */
export function typeset([, , parts]) {
  /** @type {Formula[][]} */
  const pieces = [[]];
  for (const part of parts) {
    pieces.at(-1).push(part);
    if (part[0] === "mo" && `,${RELATIONS}`.includes(part[1])) pieces.push([]);
  }
  return pieces.map((piece) => {
    const math = document.createElementNS(MATHML, "math");
    math.classList.toggle("ssg-before-comma", piece.at(-1)?.[1] === ",");
    math.append(...nodes(piece));
    return math;
  });
}
