// The plan's columns, and which of its rows are shown, in what order and in what groups. No DOM here.

/**
 * Amounts are exact decimal text, or "".
 * @typedef {object} Row
 * @property {number} node Its place in the graph, which is also its item in the player.
 * @property {string} id
 * @property {string} name
 * @property {"in" | "out" | "done" | ""} state Empty if there is no plan.
 * @property {string} order
 * @property {string} weight
 * @property {string} value
 * @property {string} extra The weight that it would add, with all that it needs.
 * @property {string} why
 * @property {"came in" | "went out" | ""} moved
 * @property {string[]} cells The file's other columns.
 */
/**
 * A `summed` column has subtotals. One that the rows can be grouped by has that grouping's name in `groups`.
 * @typedef {{title: string, of: (row: Row) => string, numeric?: boolean, summed?: boolean, groups?: string, typed?: boolean,
 *   unit?: string, help?: string}} Column
 */
/** @typedef {{group: string, rows: Row[]}} Heading */

export const STATES = { in: "In", out: "Out", done: "Done", "": "" };
const AMOUNT = /^-?\d+(\.\d+)?$/;
const SIZES = ["B", "kB", "MB", "GB", "TB"];
const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });

/** @type {(amount: string) => number} */
const decimals = (amount) => amount.split(".")[1]?.length ?? 0;

/** @type {(amount: string, places: number) => bigint} Amounts may be too large or too fine for a float. */
const units = (amount, places) => BigInt(amount.replace(".", "") + "0".repeat(places - decimals(amount)));

/**
 * @param {string} amount
 * @param {string} [unit]
 * @returns {string} As `written` in model/units.py has it. Subtotals are worked out here, so it cannot be sent.
 */
export function written(amount, unit = "") {
  if (!AMOUNT.test(amount)) return amount;
  if (SIZES.slice(0, 2).includes(unit) && Number(amount) >= 10_000) {
    const size = Number(Number(amount).toPrecision(3)) * 1000 ** SIZES.indexOf(unit);
    const step = Math.min(Math.floor(Math.log10(size) / 3), SIZES.length - 1);
    return `${(size / 1000 ** step).toLocaleString("en")} ${SIZES[step]}`;
  }
  const digits = amount.replace(/\d+/, (whole) => BigInt(whole).toLocaleString("en"));
  return /^[$€£¥₹]$/.test(unit) ? unit + digits : `${digits} ${unit}`.trim();
}

/** @type {(amounts: string[]) => string} */
export function total(amounts) {
  const places = amounts.reduce((most, amount) => Math.max(most, decimals(amount)), 0);
  const digits = String(amounts.reduce((sum, amount) => sum + units(amount, places), 0n)).padStart(
    places + 1,
    "0",
  );
  return places ? `${digits.slice(0, -places)}.${digits.slice(-places)}`.replace(/\.?0*$/, "") : digits;
}

/** @type {(a: string, b: string) => number} */
function compare(a, b) {
  if (!AMOUNT.test(a) || !AMOUNT.test(b)) return collator.compare(a, b);
  const places = Math.max(decimals(a), decimals(b));
  const difference = units(a, places) - units(b, places);
  return Number(difference > 0n) - Number(difference < 0n);
}

const MARKED = { pin: "pinned", ban: "banned", done: "done" };

/**
 * A word such as "pinned" also finds that mark, and "is:pinned" only that.
 * @param {Row[]} rows
 * @param {string} text
 * @param {Map<string, string>} marks
 * @returns {Row[]} Those that have every word somewhere.
 */
export function matching(rows, text, marks) {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  if (!words.length) return [...rows];
  return rows.filter(({ id, name, state, moved, cells }) => {
    const mark = MARKED[marks.get(id)];
    const flags = [state, moved && "moved", mark, mark && "marked"];
    const all = [id, name, moved, ...cells].join("\n").toLowerCase();
    return words.every((word) =>
      word.startsWith("is:")
        ? word.length === 3 || flags.includes(word.slice(3))
        : word === mark || all.includes(word),
    );
  });
}

/** @type {(rows: Row[], column: Column, direction: number) => Row[]} Empty cells come last either way. */
export function sorted(rows, { of }, direction) {
  return [...rows].sort((a, b) => Number(!of(a)) - Number(!of(b)) || direction * compare(of(a), of(b)));
}

/** @type {(rows: Row[], column: Column) => Heading[]} */
export function grouped(rows, { of }) {
  const groups = new Map();
  for (const row of rows) {
    if (!groups.has(of(row))) groups.set(of(row), []);
    groups.get(of(row)).push(row);
  }
  const headings = [...groups].map(([group, members]) => ({ group, rows: members }));
  return headings.sort((a, b) => Number(!a.group) - Number(!b.group) || compare(a.group, b.group));
}

/** @type {(plan: {columns: string[], valued: boolean, unit: string}) => Column[]} */
export function columnsOf({ columns, valued, unit }) {
  /** @type {Column[]} */
  const own = [
    {
      title: "Plan",
      of: ({ state }) => STATES[state],
      help: "In or out, and the order in which to do the work",
      groups: "in or out",
    },
    { title: "Node", of: ({ name }) => name },
    { title: "Weight", of: ({ weight }) => weight, numeric: true, summed: true, unit },
    {
      title: "Value",
      of: ({ value }) => value,
      numeric: true,
      summed: valued,
      typed: true,
      help: "What it is worth to you. The plan is the set that is worth most",
    },
    {
      title: "To add",
      of: ({ extra }) => extra,
      numeric: true,
      unit,
      help: "The weight that it would add, with all that it needs",
    },
  ];
  const others = columns.map((name, at) => ({
    title: own.some(({ title }) => title === name) ? `${name} (file)` : name,
    of: (/** @type {Row} */ { cells }) => cells[at],
    groups: name,
  }));
  return [...own, ...others];
}
