// One line of the editor's text. formats/graphs/text.py reads the same grammar; a browser test holds the two equal.

/** @import {Point} from "../player/types.js" */
/**
 * @typedef {{kind: "node", id: string, weight: string, value?: string, label: string | null, at: Point | null,
 *   columns?: string[][]} | {kind: "chain", names: string[]} | {kind: "budget", budget: string}} Statement
 */
/** @typedef {{parsed: Statement | null, comment: string, parseError: string}} Reading */

const MAX_DIGITS = 1000;
const NUMBER = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const STRING = /"(?:[^"\\]|\\.)*"/sy;
const BARE = /(?:[^":=#-]|-(?!>))+/y;
// Python's idea of white space.
// eslint-disable-next-line no-control-regex
const SPACE = /[\t-\r\x1c- \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/;
const BUDGET = new RegExp(`budget${SPACE.source}*=`, "iy");
const VALUE = /(?<![a-z])value(?![a-z])/i;

class ParseError extends Error {}

/**
 * @param {string} text
 * @returns {string}
 */
function strip(text) {
  let [start, end] = [0, text.length];
  while (start < end && SPACE.test(text[start])) start++;
  while (start < end && SPACE.test(text[end - 1])) end--;
  return text.slice(start, end);
}

/**
 * @param {string} text
 * @returns {string} In quotes, and short enough for a message.
 */
export function quoted(text) {
  return `“${text.length > 24 ? `${text.slice(0, 23)}…` : text}”`;
}

/**
 * Works on the digits, which a JavaScript number would round.
 * @param {string} text
 * @returns {{plain: string, parseError: string}} The number with no exponent and no needless zeros, as Python writes it.
 */
export function readAmount(text) {
  const [, sign, whole = "", fraction = "", exponent = "0"] = NUMBER.exec(text) ?? [];
  if (!whole && !fraction)
    return { plain: "", parseError: text ? `is ${quoted(text)}, not a number like 2 or 1.5` : "is missing" };
  const digits = (whole + fraction).replace(/^0+/, "");
  const places = fraction.replace(/(?<!0)0+$/, "").length - Number(exponent);
  const point = digits.length - fraction.length + Number(exponent);
  if (exponent.length > 8 || places > MAX_DIGITS || (digits ? point : -places) > MAX_DIGITS) {
    return { plain: "", parseError: `is past the limit of ${MAX_DIGITS.toLocaleString("en")} digits` };
  }
  if (!digits) return { plain: "0", parseError: "" };
  if (sign === "-") return { plain: "", parseError: "cannot be negative" };
  const padded = point > 0 ? digits.padEnd(point, "0") : "0".repeat(1 - point) + digits;
  const after = padded.slice(Math.max(point, 1)).replace(/(?<!0)0+$/, "");
  return { plain: padded.slice(0, Math.max(point, 1)) + (after && `.${after}`), parseError: "" };
}

class Scanner {
  /** @param {string} text */
  constructor(text) {
    this.text = text;
    this.at = 0;
  }

  /**
   * @param {RegExp} pattern A sticky one.
   * @returns {string} What it matches after any spaces, or "".
   */
  take(pattern) {
    while (SPACE.test(this.text[this.at] ?? "")) this.at++;
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0] ?? "";
    this.at += found.length;
    return strip(found);
  }

  /** @returns {string | null} */
  string() {
    const token = this.take(STRING);
    if (!token && this.take(/"/y)) throw new ParseError("a quotation mark is not closed");
    try {
      return token ? JSON.parse(token) : null;
    } catch {
      throw new ParseError("within quotation marks, write a backslash twice");
    }
  }

  /** @returns {string} */
  name() {
    return this.string() ?? this.take(BARE);
  }
}

/**
 * @param {string} text
 * @returns {Reading}
 */
export function readLine(text) {
  const scanner = new Scanner(text);
  try {
    const parsed = scanner.take(/[^#]/y) ? statement(Object.assign(scanner, { at: 0 })) : null;
    const comment = scanner.take(/#.*/sy);
    const rest = scanner.take(/.+/sy);
    if (rest) throw new ParseError(`${quoted(rest)} does not belong here`);
    return {
      parsed: parsed?.kind === "node" ? { ...parsed, ...hidden(comment) } : parsed,
      comment,
      parseError: "",
    };
  } catch (error) {
    if (error instanceof ParseError) return { parsed: null, comment: "", parseError: error.message };
    throw error;
  }
}

/**
 * @param {Scanner} scanner
 * @returns {Statement}
 */
function statement(scanner) {
  if (scanner.take(BUDGET)) {
    const budget = scanner.take(/[^#]*/y);
    const { plain, parseError } = readAmount(strip(budget.replace(/%$/, "")));
    if (parseError || plain === "0") throw new ParseError(`the budget ${parseError || "must be above 0"}`);
    return { kind: "budget", budget };
  }
  const names = [scanner.name()];
  if (!names[0]) throw new ParseError("a line starts with a name");
  if (scanner.take(/:/y)) {
    const [first, ...rest] = scanner
      .take(/[^"#]*/y)
      .split(VALUE)
      .map(strip);
    const amounts = rest.length
      ? { weight: strip(first.replace(/,$/, "")), value: rest.join(" value ") }
      : { weight: first };
    for (const [what, amount] of Object.entries(amounts)) {
      const { parseError } = readAmount(amount);
      if (parseError) throw new ParseError(`the ${what} of ${quoted(names[0])} ${parseError}`);
    }
    return { kind: "node", id: names[0], ...amounts, label: scanner.string() || null, at: null };
  }
  while (scanner.take(/->/y)) names.push(scanner.name());
  if (names.length === 1) throw new ParseError("go on with “: 2” for a node, or “-> b” for an arc");
  if (names.includes("")) throw new ParseError("a name must follow “->”");
  return { kind: "chain", names };
}

/**
 * @param {string} comment
 * @returns {{at: Point | null, columns?: string[][]}} From a written file's #@ {"x": 80, "y": 0, "columns": {…}}.
 */
function hidden(comment) {
  try {
    const { x, y, columns } = comment.startsWith("#@ {") ? JSON.parse(comment.slice(3)) : {};
    const placed = [x, y].every((value) => typeof value === "number" && Math.abs(value) < 1e6);
    const cells = Object.entries(columns ?? {}).filter(
      ([name, cell]) => name && cell && typeof cell === "string",
    );
    return { at: placed ? { x, y } : null, ...(cells.length && { columns: cells }) };
  } catch {
    return { at: null };
  }
}

/**
 * @param {Statement} parsed
 * @returns {string} With no position.
 */
export function writeLine(parsed) {
  /** @type {(id: string) => string} */
  const name = (id) => (id !== strip(id) || /[":=#\p{Cc}\p{Cs}]|->/u.test(id) ? JSON.stringify(id) : id);
  if (parsed.kind === "budget") return `budget = ${parsed.budget}`;
  if (parsed.kind === "chain") return parsed.names.map(name).join(" -> ");
  const parts = [
    parsed.weight,
    parsed.value && `value ${parsed.value}`,
    parsed.label && JSON.stringify(parsed.label),
  ];
  return `${name(parsed.id)}: ${parts.filter(Boolean).join(" ")}`;
}
