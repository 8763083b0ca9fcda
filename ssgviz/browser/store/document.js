// @ts-check
// A graph's record as a document with one history. session/graphs.py lists its fields.
// A step holds the values that its fields had, so undoing and redoing are one operation: swap them in.

/** @import {Link} from "./link.js" */
/** @typedef {{label: string, values: string}} Step `values` is JSON, so that its size is known. */
/** @typedef {{past: Step[], future: Step[]}} Steps The nearest come last. */

const MOST_STEPS = 300;
const MOST_CHARACTERS = 8_000_000; // all of the history is stored again at each change

/** @type {(steps: Step[]) => Step[]} The nearest step is kept however large it is. */
function nearest(steps) {
  let room = MOST_CHARACTERS;
  const tooFar = steps.findLastIndex((step, at) => (room -= step.values.length) < 0 && at < steps.length - 1);
  return steps.slice(tooFar + 1).slice(-MOST_STEPS);
}

export class GraphDocument {
  /** @type {{group: unknown, revision: string} | null} The step that further changes may still join. */
  #open = null;

  /**
   * @param {Link} link
   * @param {string} id
   */
  constructor(link, id) {
    this.link = link;
    this.id = id;
  }

  /** @type {(field: string) => any} Null if it is not set. This is never behind, as the session can be. */
  get(field) {
    return this.link.store.records.get(this.id)?.[field]?.value ?? null;
  }

  /** @type {(field: string) => string} What changes whenever the field does. */
  revision(field) {
    return this.link.store.records.get(this.id)?.[field]?.revision ?? "";
  }

  /**
   * Changes some fields as a step of undo. It is stored at once, even if the session is away.
   * @param {Record<string, any>} values
   * @param {string} label Names the step, as in "Undo the weight".
   * @param {unknown} [group] Successive changes with the same group, such as those of a drag, are one step.
   */
  change(values, label, group = null) {
    const changes = Object.entries(values).filter(
      ([field, value]) => JSON.stringify(value) !== JSON.stringify(this.get(field)),
    );
    if (!changes.length) return;
    const changed = Object.fromEntries(changes);
    this.asStep(changed, label, group, (all) => this.link.write(this.id, all));
  }

  /**
   * @param {Record<string, any>} values
   * @param {string} label
   * @param {unknown} group
   * @param {(values: Record<string, any>) => void} write Stores the values together with the history.
   */
  asStep(values, label, group, write) {
    const past = [...this.#steps.past];
    const open = this.#open;
    const joined =
      group !== null && open?.group === group && open?.revision === this.revision("steps")
        ? past.pop()
        : null;
    const before = { ...this.#now(values), ...JSON.parse(joined?.values ?? "{}") };
    const step = { label: joined?.label ?? label, values: JSON.stringify(before) };
    const cancelled = step.values === JSON.stringify({ ...this.#now(before), ...values });
    write({ ...values, steps: { past: cancelled ? past : nearest([...past, step]), future: [] } });
    this.#open = cancelled ? null : { group, revision: this.revision("steps") };
  }

  /** @type {(forwards: boolean) => string} The label of the step that would be redone or undone, or "". */
  next(forwards) {
    return this.#steps[forwards ? "future" : "past"].at(-1)?.label ?? "";
  }

  /** @param {boolean} forwards */
  undoOrRedo(forwards) {
    const { past, future } = this.#steps;
    const [from, to] = forwards ? [future, past] : [past, future];
    const step = from.at(-1);
    if (!step) return;
    const values = JSON.parse(step.values);
    const [left, back] = [from.slice(0, -1), [...to, { ...step, values: JSON.stringify(this.#now(values)) }]];
    const steps = forwards ? { past: back, future: left } : { past: left, future: back };
    this.link.write(this.id, { ...values, steps });
  }

  /** @returns {Steps} */
  get #steps() {
    return this.get("steps") ?? { past: [], future: [] };
  }

  /** @type {(values: object) => Record<string, any>} What the same fields hold now. */
  #now(values) {
    return Object.fromEntries(Object.keys(values).map((field) => [field, this.get(field)]));
  }
}
